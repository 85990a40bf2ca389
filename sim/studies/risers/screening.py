"""The severe-slugging screen of every riser, with each step of it and a verdict."""

from typing import Any

import xarray as xr

from sim.diagnostics.record import Diagnostic
from sim.diagnostics.stored import add_warnings
from sim.results.adding import Variables
from sim.studies.risers.criteria import Screen, screen, two_phase
from sim.studies.risers.shape import Riser, riser_at, riser_links
from sim.studies.study import Study
from sim.studies.tabulate import Meanings, columns
from sim.studies.upstream import Upstream

_VARIABLES: Meanings = {
    "riser_base": ("text", "node at the riser's lower end"),
    "riser_height": ("length", "height of the riser above its lowest point"),
    "riser_volume": ("volume", "volume of the riser's climb"),
    "riser_head": ("pressure_difference", "head of the riser when it is full of liquid"),
    "boe_pressure": ("pressure", "steady pressure at the riser's base"),
    "boe_gas_rate": ("gas_volume_rate", "actual gas rate at the riser's base"),
    "boe_liquid_rate": ("volume_rate", "actual liquid rate at the riser's base"),
    "boe_liquid_density": ("density", "liquid density at the riser's base"),
    "boe_gas_volume": ("volume", "gas volume upstream of the riser's base"),
    "boe_flowline_rate": ("pressure_rate", "rate of pressure rise of the gas behind a sealed base"),
    "boe_riser_rate": ("pressure_rate", "rate of pressure rise of the liquid that fills the riser"),
    "boe_number": ("number", "flowline's rate of pressure rise over the riser's; below 1 the base can seal"),
    "boe_number_stratified": ("number", "Boe number with the stratified gas fraction"),
    "boe_number_no_slip": ("number", "Boe number with the no-slip gas fraction"),
    "boe_low_point": ("number", "1 if a line falls or runs level into the riser's base, else 0"),
    "boe_separated": ("number", "1 if the flow into the riser's base is stratified or annular, else 0"),
    "severe_slugging": ("number", "1 if all three of Boe's conditions for severe slugging hold, else 0"),
    "pots_number": ("number", "Pots's severe-slugging number; below 1 the base can seal"),
    "taitel_number": ("number", "Taitel's criterion, with choke and lift gas; above 1 steady flow is stable"),
    "taitel_holdup": ("number", "mean steady holdup of the riser, lift gas included"),
    "taitel_choke_drop": ("pressure_difference", "steady pressure drop of the valves after the riser"),
    "riser_verdict": ("text", "what the screen finds, and why"),
}


def screen_risers(study: Study, dataset: xr.Dataset) -> Variables:
    rows = {}
    if links := riser_links(study.steady.mesh):
        view = Upstream(study.steady, study.case.scenario.screening.void)
        rows = {link: _row(view, riser_at(view, link)) for link in links}
    flagged = {
        study.steady.mesh.links[link].name: row for link, row in rows.items() if row["severe_slugging"]
    }
    studied = study.case.scenario.stability is not None
    add_warnings(
        dataset,
        (
            Diagnostic("severe_slugging", {"link": name}, boe_number=row["boe_number"], studied=studied)
            for name, row in flagged.items()
        ),
    )
    return columns("link", dataset.sizes["link"], _VARIABLES, rows)


def _row(view: Upstream, riser: Riser) -> dict[str, Any]:
    found = screen(view, riser)
    return {
        "riser_base": riser.base,
        "riser_height": riser.height,
        "riser_volume": riser.volume,
        "riser_head": riser.head,
        "boe_pressure": found.stream.pressure,
        "boe_gas_rate": found.stream.gas,
        "boe_liquid_rate": found.stream.liquid,
        "boe_liquid_density": found.stream.rho_l,
        "boe_gas_volume": found.gas_volume,
        "boe_flowline_rate": found.flowline_rate,
        "boe_riser_rate": found.riser_rate,
        "boe_number": found.boe,
        "boe_number_stratified": screen(view, riser, "stratified").boe,
        "boe_number_no_slip": screen(view, riser, "no_slip").boe,
        "boe_low_point": found.low_point,
        "boe_separated": found.separated,
        "severe_slugging": found.flagged,
        "pots_number": found.pots,
        "taitel_number": found.taitel,
        "taitel_holdup": found.holdup,
        "taitel_choke_drop": found.choke_drop,
        "riser_verdict": _verdict(riser, found),
    }


def _verdict(riser: Riser, found: Screen) -> str:
    if obstacle := _obstacle(riser, found):
        return f"No severe slugging: {obstacle}."
    boe, taitel = f"Boe number {found.boe:.2g}", f"Taitel's criterion ({found.taitel:.2g})"
    if found.flagged:
        second = "agrees" if found.taitel < 1.0 else "finds the blow-out damped, so it may be mild"
        return (
            f"Severe slugging is possible: liquid fills the riser faster than gas builds pressure behind it "
            f"({boe}), the base is a low point, and the flow into it is separated. {taitel} {second}."
        )
    conditions = {
        f"gas builds pressure faster than liquid fills the riser ({boe})": found.boe < 1.0,
        "the line rises into the riser, so its base is no low point": found.low_point,
        "the flow into the base is not stratified or annular": found.separated,
    }
    verdict = f"No severe slugging: {'; '.join(reason for reason, met in conditions.items() if not met)}."
    if found.low_point and found.separated and found.taitel < 1.0:
        verdict += f" {taitel} still allows a milder oscillation."
    return verdict


def _obstacle(riser: Riser, found: Screen) -> str | None:
    """Why the criteria do not apply, if they do not."""
    stream = found.stream
    if stream.gas + stream.liquid <= 0.0:
        return "nothing flows in the riser"
    if not riser.upward:
        return "the flow does not climb the riser"
    if not two_phase(stream):
        return f"no {'liquid' if stream.liquid < stream.gas else 'free gas'} reaches the base"
    return None if found.gas_volume > 0.0 else "there is no gas volume upstream of the base"
