"""The whole of a case: a network, and what to do with it."""

from typing import Literal

from pydantic import Field

from sim.case.schema.events import Transient
from sim.case.schema.fluids import FluidSpec
from sim.case.schema.initial import Initial
from sim.case.schema.nodes import Node
from sim.case.schema.pipes import Link, PipeOptions
from sim.case.schema.quantities import Name, Spec
from sim.case.schema.studies.catcher import SlugCatcher
from sim.case.schema.studies.compare import Compare
from sim.case.schema.studies.line_checks import LineChecks
from sim.case.schema.studies.nodal import Nodal
from sim.case.schema.studies.screening import Screening
from sim.case.schema.studies.slugs import Slugs
from sim.case.schema.studies.stability import Stability
from sim.case.schema.studies.sweep import Sweep
from sim.case.schema.studies.vfp import Vfp


class Scenario(Spec):
    """A Slugline case. The keys of its network stand beside its own."""

    format_version: Literal[1] = 1
    fluid: FluidSpec | None = None
    defaults: PipeOptions = Field(default_factory=PipeOptions)
    nodes: dict[Name, Node]
    links: dict[Name, Link]
    transient: Transient | None = None
    screening: Screening = Field(default_factory=Screening)
    stability: Stability | None = None
    slugs: Slugs = Field(default_factory=Slugs)
    slug_catcher: SlugCatcher | None = None
    nodal: Nodal | None = None
    compare: Compare | None = None
    checks: LineChecks = Field(default_factory=LineChecks)
    vfp: Vfp | None = None
    sweep: Sweep | None = None

    @property
    def initial(self) -> Initial | None:
        """The state from which its transient starts, if that is at rest."""
        return self.transient.initial if self.transient else None
