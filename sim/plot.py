"""The plots of a report, one function each.

Each takes a result, or the name of its file, and `units="metric"` or `"field"`. It returns a matplotlib
Figure, to change or to save with `savefig`, and raises CaseError if the result lacks what it draws.
"""

from sim.report.figures.catcher import inventory, slug_catcher
from sim.report.figures.diagram import network
from sim.report.figures.nodal import nodal, nodal_sensitivity
from sim.report.figures.patterns import pattern_map
from sim.report.figures.phases import phase_envelope
from sim.report.figures.profiles import holdup_map, profiles
from sim.report.figures.slugging import stability_envelope
from sim.report.figures.sweeps import sweep, tornado
from sim.report.figures.trends import trends

__all__ = [
    "holdup_map",
    "inventory",
    "network",
    "nodal",
    "nodal_sensitivity",
    "pattern_map",
    "phase_envelope",
    "profiles",
    "slug_catcher",
    "stability_envelope",
    "sweep",
    "tornado",
    "trends",
]
