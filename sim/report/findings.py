"""What a result says, in a few sentences whose number does not grow with the network."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from sim.case.schema.studies.nodal import Sensitivities
from sim.report import catcher, risers, sweeps
from sim.report.notes import MOST_OF_A_KIND, Finding
from sim.report.reading import (
    at_first,
    averaged,
    case_of,
    counted,
    is_sweep,
    link_ends,
    listed,
    range_met,
    state_at,
)
from sim.report.units import Units, figure


def findings(dataset: xr.Dataset, units: Units) -> list[Finding]:
    if is_sweep(dataset):
        return list(sweeps.findings(dataset, units))
    # Each reader, with the variable that shows its analysis to be there.
    readers = (
        ("slug_catcher_volume", catcher.findings),
        ("riser_verdict", risers.findings),
        ("stability_verdict", risers.stability_findings),
        ("dip_risk", risers.terrain_findings),
        ("node_pressure", _production),
        ("node_pressure", _pressures),
        ("pig_arrival", _pigs),
        ("operating_pressure", _nodal),
        ("min_hydrate_margin", _hydrates),
        ("max_erosional_ratio", _limits),
        ("method_pressure_drop", _methods),
    )
    return [finding for needed, read in readers if needed in dataset for finding in read(dataset, units)]


def _production(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    state = state_at(dataset)
    kinds, supply = state["node_type"].values, state["mass_rate"].values
    rates = {phase: state[f"{phase}_rate"] for phase in ("oil", "gas", "water")}
    totals = [
        f"{units.of(rate).text(rate.values.sum())} of {phase}"
        for phase, rate in rates.items()
        if rate.values.any()
    ]
    feeds = [
        counted(count, noun)
        for kind, noun in (("reservoir", "well"), ("source", "source"))
        if (count := int(((kinds == kind) & (supply > 0.0)).sum()))
    ]
    text = f"{listed(totals)}, from {listed(feeds)}" if totals else "Nothing is produced"
    text += f"{at_first(dataset)}."
    dead = state["node"].values[(kinds == "reservoir") & (supply == 0.0)]
    yield Finding("Production", text + (f" No flow at {listed(dead)}." if len(dead) else ""), bool(len(dead)))


def _pressures(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    state, (start, end) = state_at(dataset), link_ends(dataset)
    names, pressure, kinds = (state[name].values for name in ("node", "node_pressure", "node_type"))
    lines = np.isin(state["link_type"].values, ("flowline", "riser"))
    ends = np.unique([start[lines], end[lines]] if lines.any() else [start, end])
    highest = ends[np.argmax(pressure[ends])]
    level, line = units.pressure.text(pressure[highest], 4), "line " * int(lines.any())
    text = f"The highest {line}pressure{at_first(dataset)} is {level}, at {names[highest]}"
    if "peak_pressure" in dataset:
        in_line = np.isin(dataset["cell_link"].values, state["link"].values[lines]) | (not lines.any())
        cell = np.argmax(np.where(in_line, dataset["peak_pressure"].values, 0.0))
        at_nodes = range_met(dataset, "node_pressure")[1][ends]
        peak, place = max(
            (at_nodes.max(), f"at {names[ends[np.argmax(at_nodes)]]}"),
            (dataset["peak_pressure"].values[cell], f"in '{dataset['cell_link'].values[cell]}'"),
        )
        text += f". The transient's peak is {units.pressure.text(peak, 4)}, {place}"
    yield Finding("Pressure", text + ".")
    arrivals = [
        f"{names[node]} at {units.pressure.text(pressure[node], 4)} and "
        f"{units.temperature.text(state['node_temperature'].values[node])}"
        for node in np.flatnonzero((kinds == "separator") & (state["mass_rate"].values < 0.0))
    ]
    if arrivals:
        more = f"; and at {len(arrivals) - MOST_OF_A_KIND:,} more" * (len(arrivals) > MOST_OF_A_KIND)
        yield Finding(
            "Arrival", f"The flow reaches {'; '.join(arrivals[:MOST_OF_A_KIND])}{more}{at_first(dataset)}."
        )


def _pigs(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    names, launch, arrival = (dataset[name].values for name in ("pig", "pig_launch", "pig_arrival"))
    swept, sentences = dataset["pig_swept_volume"].values, []
    rates = dataset.get("pig_design_outflow", dataset["pig_peak_outflow"]).values
    if (arrived := np.isfinite(swept)).any():
        # Equipment is rated on the highest rate, which need not be that of the pig that brings the most.
        received = arrived & _pigs_to_catcher(dataset)
        pig = int(np.argmax(np.where(received if received.any() else arrived, rates, -np.inf)))
        took, liquid = arrival[pig] - launch[pig], units.volume.text(swept[pig])
        where = " into the catcher" * bool(received.any())
        which = f"Of {len(names):,} pigs, {names[pig]} brings liquid{where} fastest: it"
        sentences.append(
            f"{'The pig' if len(names) == 1 else which} runs for {units.duration(took).text(took)}, in which "
            f"{liquid} of liquid arrives, at up to {units.volume_rate.text(rates[pig])}{averaged(dataset)}."
        )
        most = int(np.nanargmax(swept))
        if (largest := units.volume.text(swept[most])) != liquid:
            sentences.append(f"The most liquid, {largest}, comes with {names[most]}.")
    if len(missing := names[np.isnan(arrival)]):
        sentences.append(f"Not arrived when the run ends: {listed(missing)}.")
    if sentences:
        yield Finding("Pigging", " ".join(sentences), bool(len(missing)))


def _pigs_to_catcher(dataset: xr.Dataset) -> np.ndarray:
    """Whether each pig's route ends at the slug catcher."""
    if "catcher_node" not in dataset:
        return np.zeros(dataset.sizes["pig"], bool)
    node = dataset["catcher_node"].item()
    inlets = dataset["link"].values[
        (dataset["link_to"].values == node) | (dataset["link_from"].values == node)
    ]
    return np.isin([route.splitlines()[-1] for route in dataset["pig_route"].values], inlets)


def _nodal(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    node, product = dataset.attrs["nodal_node"], dataset.attrs["nodal_product"]
    if np.isnan(dataset["operating_pressure"]):
        yield Finding(
            "Nodal analysis", f"The curves at {node} have no stable crossing: there is no flow.", True
        )
    else:
        rate, pressure = dataset[f"operating_{product}_rate"], dataset["operating_pressure"]
        text = (
            f"The operating point at {node} is {units.text(rate)} of {product} at {units.text(pressure, 4)}."
        )
        yield Finding("Nodal analysis", text)
    for parameter in sensitivities(dataset):
        best, tried = dataset[f"best_{parameter}"], dataset[f"tried_{parameter}"]
        if tried.values[0] < best < tried.values[-1]:
            most = units.text(dataset[f"best_rate_by_{parameter}"])
            what = tried.attrs["long_name"].removeprefix("standard ")
            yield Finding("Optimum", f"A {what} of {units.text(best)} gives the most {product}, {most}.")


def sensitivities(dataset: xr.Dataset) -> list[str]:
    """The parameters that the nodal analysis varied."""
    return [name for name in Sensitivities.model_fields if f"best_rate_by_{name}" in dataset]


def _inhibitor(dataset: xr.Dataset) -> str:
    return "MEG" if (case_of(dataset).get("checks") or {}).get("inhibitor") == "meg" else "methanol"


def _hydrates(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    margins, links = dataset["min_hydrate_margin"].values, dataset["link"].values
    if np.isnan(margins).all():
        return
    worst, dose = int(np.nanargmin(margins)), np.nanmax(dataset["inhibitor_dose"].values)
    margin = units.temperature_difference.text(abs(margins[worst]))
    side = "below" if margins[worst] < 0.0 else "above"
    text = f"At worst the fluid is {margin} {side} the hydrate temperature, in '{links[worst]}'."
    if dose > 0.0:
        text += f" Any free water needs {dose:.0%} {_inhibitor(dataset)} by mass."
    if "time_to_hydrate" in dataset and dataset["shut_in_time"] > 0.0:
        times = dataset["time_to_hydrate"].values
        if np.isfinite(times).any() and (soonest := np.nanmin(times)) > 0.0:
            after = units.duration(soonest).text(soonest)
            text += f" '{links[np.nanargmin(times)]}' cools to its limit {after} after the shut-in."
    yield Finding("Hydrates", text, bool(dose > 0.0))


def _limits(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    def worst(name: str, sign: float) -> Iterator[tuple[float, str]]:
        if name in dataset and np.isfinite(values := dataset[name].values).any():
            link = np.nanargmax(sign * values)
            yield float(values[link]), dataset["link"].values[link]

    for ratio, link in worst("max_erosional_ratio", 1.0):
        text = f"The velocity reaches {ratio:.0%} of the API RP 14E limit, in '{link}'."
        for sustained, place in worst("max_sustained_erosional_ratio", 1.0):
            text = (
                f"The velocity reaches {sustained:.0%} of the API RP 14E limit{averaged(dataset)}, in "
                f"'{place}'. Its peak at a single step, which depends on the mesh, is {ratio:.0%}, "
                f"in '{link}'."
            )
        yield Finding("Erosion", text, ratio > 1.0)
    for margin, link in worst("min_wax_margin", -1.0):
        gap = f"{units.temperature_difference.text(abs(margin))} {'below' if margin < 0.0 else 'above'}"
        yield Finding("Wax", f"At worst the fluid is {gap} the wax temperature, in '{link}'.", margin < 0.0)
    for ratio, link in worst("min_turner_ratio", -1.0):
        text = f"At its slowest the gas is at {figure(ratio)} times Turner's critical velocity, in '{link}'."
        yield Finding("Liquid loading", text, ratio < 1.0)


def _methods(dataset: xr.Dataset, units: Units) -> Iterator[Finding]:
    drops = dataset["method_pressure_drop"].values[dataset["method_failure"].values == ""]
    if len(drops) > 1:
        link = np.argmax(np.ptp(drops, axis=0))
        low, high = (units.pressure_difference.text(pick(drops[:, link])) for pick in (min, max))
        yield Finding(
            "Methods",
            f"{len(drops)} flow methods differ most in '{dataset['link'].values[link]}', "
            f"where the pressure drop is from {low} to {high}.",
        )
