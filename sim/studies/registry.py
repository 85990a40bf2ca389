"""The analyses that a run may add to its result, in the order in which they run."""

from dataclasses import dataclass
from importlib import import_module

import xarray as xr

from sim.case.schema.scenario import Scenario
from sim.results.adding import Variables
from sim.studies.study import Study


@dataclass(frozen=True)
class Analysis:
    """A function of a Study and the dataset. Its module, under `sim.studies`, is imported when it first runs.

    It adds its variables to the dataset, or returns them. Those that are returned are added together, before
    the next analysis that has a `key`.
    """

    module: str
    function: str
    key: str | None = None  # the scenario key that asks for it; None: every run
    mesh_checked: bool = False  # whether the check on another mesh repeats it
    needs_flow: bool = False  # whether it has no meaning without a flowing steady state

    def asked_by(self, scenario: Scenario) -> bool:
        if self.needs_flow and scenario.initial is not None:
            return False
        return self.key is None or getattr(scenario, self.key) is not None

    def __call__(self, study: Study, dataset: xr.Dataset) -> Variables:
        return getattr(import_module(f"sim.studies.{self.module}"), self.function)(study, dataset) or {}


ANALYSES = (
    Analysis("line_checks", "check_lines", mesh_checked=True),
    Analysis("risers.screening", "screen_risers", needs_flow=True),
    Analysis("risers.cycles", "analyse_cycles", mesh_checked=True, needs_flow=True),
    Analysis("slugs.hydrodynamic", "describe_slugs", needs_flow=True),
    Analysis("slugs.terrain", "screen_dips", needs_flow=True),
    Analysis("catcher.sizing", "size_catcher", "slug_catcher", mesh_checked=True, needs_flow=True),
    Analysis("catcher.hardware", "design_hardware", "slug_catcher", needs_flow=True),
    Analysis("catcher.trade_offs", "trade_off", "slug_catcher", needs_flow=True),
    Analysis("risers.stability", "study_stability", "stability", needs_flow=True),
    Analysis("nodal.analysis", "nodal_analysis", "nodal", needs_flow=True),
    Analysis("compare", "compare_methods", "compare", needs_flow=True),
)
