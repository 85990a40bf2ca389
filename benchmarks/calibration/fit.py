"""The fit: least squares on the forces' constants, a scan of the labels', and each rig left out in turn."""

from collections.abc import Sequence

import numpy as np
from scipy.optimize import least_squares

from benchmarks.calibration.adjustable import Closures
from benchmarks.calibration.rigs import Term

# Every fit starts from these round guesses, so that it owes nothing to a rig that it leaves out.
FORCES = {
    "RIPPLE_FRICTION": 2.0,
    "WAVE_FRICTION": 30.0,
    "WAVE_FROUDE": 1.0,
    "SPREAD_FROUDE": 10.0,
    "LEVEL_ENTRAINMENT": 20.0,
    "UPRIGHT_ENTRAINMENT": 20.0,
    "FLOODING_KUTATELADZE": 3.0,
    "FLOODING_LIFT": 1.0,
    "FLOODING_SLOPE": 0.3,
    "SLUG_ACCELERATION": 0.5,
    "FROTH_FRICTION": 0.5,
    "FROTH_KUTATELADZE": 20.0,
    "LEAST_TRANSITION": 0.25,
    "LEVEL_TRANSITION": 0.5,
    "FALLING_TRANSITION": 0.25,
    "TRANSITION_FROUDE": 0.1,
}
LABELS = {
    "FIRST_SLUGS": 0.1,
    "ANNULAR_FROUDE": 0.5,
    "THROWING_FROUDE": 10.0,
    "BREAKUP": 3.0,
    "NARROW_BUBBLY_VOID": 0.1,
}
NAMES = (*FORCES, *LABELS)
# A constant that no rig of the fit tests stays where it starts: a factor of e counts as this much error.
ANCHOR = 0.05
WIDEST = np.log(2.5)  # none moves further. Left free, the fit would do without drops in level pipes
NUDGE = 0.01  # in a constant's logarithm
STARTS, MOST_TRIALS = 3, 12


def _errors(term: Term, closures: Closures) -> np.ndarray:
    """Their squares sum to the term's weighted mean."""
    errors = term.errors(closures(term.flows))
    if term.scattered:
        errors = errors / (1.0 + errors**2) ** 0.25
    return term.weight * errors / np.sqrt(errors.size)


def _fit_forces(closures: Closures, terms: Sequence[Term]) -> None:
    places = [closures.names.index(name) for name in FORCES]
    start = closures.values[places]

    def errors(logs: np.ndarray) -> np.ndarray:
        closures.values[places] = start * np.exp(logs)
        return np.concatenate([*(_errors(term, closures) for term in terms), ANCHOR * logs])

    def slopes(logs: np.ndarray) -> np.ndarray:
        """The gentler of the slopes on either side, since a row may jump from one root to another."""
        here, steps = errors(logs), NUDGE * np.eye(logs.size)
        ahead = np.column_stack([errors(logs + step) - here for step in steps])
        behind = np.column_stack([here - errors(logs - step) for step in steps])
        return np.where(np.abs(ahead) < np.abs(behind), ahead, behind) / NUDGE

    # A jump shrinks the solver's steps for good, so start it afresh a few times.
    logs = np.zeros(start.size)
    for _ in range(STARTS):
        logs = least_squares(errors, logs, slopes, (-WIDEST, WIDEST), max_nfev=MOST_TRIALS).x
    errors(logs)


def _fit_labels(closures: Closures, terms: Sequence[Term]) -> None:
    """A count of patterns has no gradient, so try each constant in turn at a few ratios."""
    maps = [term for term in terms if term.quantity == "pattern"]

    def right(place: int, value: float) -> float:
        closures.values[place] = value
        return sum(len(term.flows) * term.score(closures(term.flows)) for term in maps)

    for place in map(closures.names.index, [*LABELS] * 3):
        values = closures.values[place] * np.array([1.0, 0.8, 0.9, 1.1, 1.25])
        closures.values[place] = values[np.argmax([right(place, value) for value in values])]


def fit(closures: Closures, terms: Sequence[Term]) -> None:
    """Move the closures' constants to suit these terms."""
    closures.values[:] = [(FORCES | LABELS)[name] for name in closures.names]
    _fit_forces(closures, terms)
    _fit_labels(closures, terms)


def left_out(closures: Closures, terms: Sequence[Term]) -> list[float]:
    """Each term's score after a fit to all the other rigs."""
    scores = {}
    for rig in dict.fromkeys(term.rig for term in terms):
        fit(closures, [term for term in terms if term.rig != rig])
        scores |= {id(term): term.score(closures(term.flows)) for term in terms if term.rig == rig}
    return [scores[id(term)] for term in terms]
