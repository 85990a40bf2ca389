"""The default method on rigs that its fit has not seen."""

from pathlib import Path

from benchmarks.calibration import rigs
from benchmarks.calibration.adjustable import Closures
from benchmarks.calibration.fit import NAMES, left_out
from benchmarks.validation.tables import table

ORDER = 26

TEXT = """## Each rig left out of the fit

The constants are fitted again from round first guesses, once without each rig, and that rig is then scored.
**The last column is the better guide to a new line.** It is still kind: the closures' form and the rigs'
weights were chosen with all of them in view. Errors are those of the sections above, in percent or in holdup;
patterns are percent right. Lines and wells keep their solved pressures while the constants move, and Shoham
is read at one row in three, so the first figures differ a little from those above.

{scores}

No other data set is a large line with so little liquid, so **Frigg's inventory is far out when it is left
out**. The inventory of a trunkline rests on that one line.
"""


def render(data: Path) -> str:
    closures = Closures(NAMES)
    terms = rigs.terms(data, closures)
    shipped = [term.score(closures(term.flows)) for term in terms]
    rows = [
        [term.rig, term.quantity, *(f"{score:.3f}" if score < 0.2 else f"{score:.1f}%" for score in scores)]
        for term, *scores in zip(terms, shipped, left_out(closures, terms), strict=True)
    ]
    return TEXT.format(scores=table(["Rig", "Figure", "As shipped", "Left out"], rows))
