"""Slugline: steady and transient multiphase flow in production networks.

The names in ``__all__`` are the public interface. Every submodule but ``plot`` is private and may change.
"""

from importlib import import_module
from typing import Any

from sim._version import __version__
from sim.errors import CaseError, SolverError

# Each public name and the module that holds it. They load on first use, which keeps `import sim` quick.
_HOMES = {
    "export": "sim.report.export",
    "load": "sim.network.load",
    "load_fluid": "sim.fluid.load",
    "open_result": "sim.results.netcdf",
    "point": "sim.studies.point",
    "run": "sim.driver",
    "sweep": "sim.studies.sweep.run",
    "vfp_table": "sim.studies.vfp",
    "write_report": "sim.report.page",
}

__all__ = ["CaseError", "SolverError", "__version__", "plot"]
__all__ += list(_HOMES)


def __getattr__(name: str) -> Any:
    if name == "plot":
        return import_module("sim.plot")
    if name not in _HOMES:
        raise AttributeError(f"module 'sim' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted(__all__)
