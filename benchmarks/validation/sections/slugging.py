"""Severe slugging against three experiments and OLGA."""

from pathlib import Path

import numpy as np

import sim
from benchmarks.validation.plots import save
from benchmarks.validation.tables import table, verdict
from testbed.validation import risers

ORDER = 60
OPENINGS = (0.04, 0.05, 0.06, 0.07, 0.1, 1.0)
# Flow whose inlet pressure ends by swinging less than this, in bar, is steady.
STEADY_SWING = 0.5

TEXT = """## Severe slugging

Every run is on the default mesh, and starts with 5% more gas for 3% of its duration. **All of these cases
helped to tune the closures** ([the model](mechanistic.md) says which constants), so none is a blind test.

### Tengesdal's stability map

Tengesdal (2002) ran oil and air down a 3 in line at -3 degrees into a 14.9 m riser. His labels are read off a
figure, and the runs that he called transitional are left out. A run slugs if the pressure at the base
swings by more than half the riser's liquid head.

**{right} of {count}** are right, against a target of 38: {map_verdict}. {wrong}
{close}

{plot}

### Jansen's and Fabre's periods

Water and air in a 1 in rig with a 3 m riser (Jansen 1996) and a 2 in rig with a 13.5 m riser (Fabre 1990).
The values are second-hand, and Fabre's are read off figures. Jansen's choke constant is taken to multiply
the liquid's superficial velocity squared. That is unconfirmed: a valve that has this loss with water alone
is tighter, and makes four of his six choked runs steady.

The mean error in period is **{period_error:.0f}%**, against a target of 25%: {period_verdict}. A run that is
predicted to be steady counts as 100% wrong.

{cycles}

### Jahanshahi and Skogestad's case

A 4.3 km line and a 300 m riser at 50 bara. The reference is OLGA's output and not a measurement. The source
omits the downslope's length, taken as 2 km, and the valve's size, fitted to OLGA's drop at 4% open
(Cv {cv:.0f}).

{olga}

{openings}
"""


def _stability_map(runs: list[dict], slugs: np.ndarray, right: np.ndarray) -> str:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(6.0, 3.8), layout="constrained")
    axis = figure.subplots()
    vsg, vsl = (np.array([run[key] for run in runs]) for key in ("vsg_std_m_s", "vsl_m_s"))
    axis.plot(vsg[slugs], vsl[slugs], "o", label="Predicted to slug")
    axis.plot(vsg[~slugs], vsl[~slugs], "s", label="Predicted stable")
    axis.plot(vsg[~right], vsl[~right], "ko", markersize=13, fillstyle="none", label="Seen otherwise")
    axis.set(
        xscale="log",
        xlabel="Standard superficial gas velocity, m/s",
        ylabel="Superficial liquid velocity, m/s",
    )
    axis.set_xticks([0.2, 0.5, 1, 2, 4], ["0.2", "0.5", "1", "2", "4"])
    axis.minorticks_off()
    figure.legend(loc="outside upper center", ncols=3, frameon=False)
    return save(figure, "tengesdal", "Tengesdal's stability map")


def _tengesdal(data: Path) -> dict:
    runs = risers.tengesdal_runs(data)
    swings = np.array([risers.tengesdal_swing(run) for run in runs])
    slugs = swings > 0.5
    right = slugs == np.array([run["observed"] == "severe_slug" for run in runs])
    wrong = [f"run {runs[i]['run']:.0f} ({swings[i]:.2f})" for i in np.flatnonzero(~right)]
    close = [
        f"run {runs[i]['run']:.0f} ({swings[i]:.2f})"
        for i in np.flatnonzero(right & (abs(swings - 0.5) < 0.05))
    ]
    return {
        "close": f"Right only narrowly: {', '.join(close)}." if close else "",
        "right": right.sum(),
        "count": len(runs),
        "map_verdict": verdict(right.sum() >= 38),
        "wrong": f"Wrong, with the swing over the head: {', '.join(wrong)}." if wrong else "",
        "plot": _stability_map(runs, slugs, right),
    }


def _shown(value: float, absent: str) -> str:
    return absent if np.isnan(value) else f"{value:.0f}"


def _periods(data: Path) -> dict:
    rows, errors = [], []
    for run in risers.cycle_runs(data):
        period, swing = risers.cycle(sim.run(risers.cycle_case(run)))
        errors.append(100.0 * np.nan_to_num(abs(period / run["period_s"] - 1.0), nan=1.0))
        remedy = "choke" if run["choke_C_Pa_s2_m2"] else "gas lift" if run["gas_lift_vsg_std_m_s"] else "none"
        figures = (
            run["period_s"],
            _shown(period, "steady"),
            _shown(1e-3 * run["p_swing_Pa"], ""),
            f"{1e-3 * swing:.0f}",
        )
        rows.append([run["study"], remedy, run["vsl_m_s"], run["vsg_std_m_s"], *figures])
    header = [
        "Study",
        "Remedy",
        "Liquid, m/s",
        "Gas, m/s",
        "Period, s",
        "Predicted",
        "Swing, kPa",
        "Predicted",
    ]
    error = np.mean(errors)
    return {"period_error": error, "period_verdict": verdict(error <= 25), "cycles": table(header, rows)}


def _jahanshahi(data: Path) -> dict:
    given = risers.jahanshahi_figures(data)
    cv = risers.jahanshahi_cv(given)
    results = {opening: sim.run(risers.jahanshahi_case(given, cv, opening, 8.0)) for opening in OPENINGS}
    extremes = {opening: risers.late_inlet_extremes(result) for opening, result in results.items()}
    slugs = {opening: high - low > STEADY_SWING for opening, (low, high) in extremes.items()}
    steady = max((opening for opening in OPENINGS if not slugs[opening]), default=0.0)
    slugging = min((opening for opening in OPENINGS if slugs[opening]), default=1.0)

    rows = []
    for word, key, found in zip(("Least", "Greatest"), ("min", "max"), extremes[1.0], strict=True):
        olga = 1e-5 * given[f"open_{key}_p_inlet_Pa"]
        target = f"1.5 bar: {verdict(abs(found - olga) <= 1.5)}"
        rows.append([f"{word} inlet pressure, valve open", f"{olga:.1f} bara", f"{found:.1f} bara", target])
    target = f"4 to 6%: {verdict(0.04 <= steady < slugging <= 0.06)}"
    rows.append(
        [
            "Critical opening",
            f"{given['critical_opening_frac']:.0%}",
            f"{steady:.0%} to {slugging:.0%}",
            target,
        ]
    )
    period = _shown(risers.cycle(results[slugging])[0], "no")
    rows.append(["Period there", f"{given['period_at_critical_s']:.0f} s", f"{period} s", "none"])
    return {
        "cv": cv,
        "olga": table(["", "OLGA", "Slugline", "Target"], rows),
        "openings": table(
            ["Opening", *(f"{opening:.0%}" for opening in OPENINGS)],
            [["Inlet swing, bar", *(f"{high - low:.1f}" for low, high in extremes.values())]],
        ),
    }


def render(data: Path) -> str:
    return TEXT.format(**_tengesdal(data), **_periods(data), **_jahanshahi(data))
