"""Lines that end in risers, as mappings."""

from math import pi, radians, sin

from testbed.fields import AIR_WATER, link, network, pipe, separator, source

GAS_CONSTANT = 8.314462618 / 0.0289647  # of air, per kilogram
STANDARD_AIR = 101325.0 / (GAS_CONSTANT * 288.15)


def rig(
    vsg, vsl, *, bore=0.0254, length=9.1, angle=-5.0, height=3.0, buffer=1.69, fluid=AIR_WATER, **scenario
):
    """A laboratory line and riser at 15 degC. `vsg` is at the atmosphere; `buffer` is a length of pipe."""
    area, density = pi / 4.0 * bore**2, float(fluid["liquid_density"].split()[0])
    feed = source(
        gas_mass_rate=f"{vsg * area * STANDARD_AIR} kg/s",
        liquid_mass_rate=f"{vsl * area * density} kg/s",
        gas_buffer=f"{buffer * area} m3",
    )
    links = {
        "line": pipe("IN", "RB", length, length * sin(radians(angle)), bore),
        "riser": pipe("RB", "SEP", height, height, bore, "riser"),
    }
    nodes = {"IN": feed, "SEP": separator(1.01325)}
    return network(nodes, links, fluid, thermal="isothermal", roughness="0.002 mm") | scenario


def field_riser(rate=300.0, *, opening=None, cells=(20, 20, 20), **scenario):
    """4.3 km of 0.12 m line, the last 2 km falling 1 degree, and a 300 m riser: it slugs at 300 Sm3/d."""
    fluid = {"model": "black_oil", "oil_api": 32, "gas_gravity": 0.7, "gor": "60 Sm3/Sm3"}
    links = {
        "level": pipe("IN", "KNEE", 2300.0, 0.0, 0.12),
        "fall": pipe("KNEE", "RB", 2000.0, -34.9, 0.12),
        "riser": pipe("RB", "SEP" if opening is None else "TOP", 300.0, 300.0, 0.12, "riser"),
    }
    for each, count in zip(links.values(), cells or (), strict=False):
        each["cells"] = count
    if opening is not None:
        links["choke"] = link("choke", "TOP", "SEP", diameter="80 mm", opening=opening)
    nodes = {"IN": source(30.0, oil_rate=f"{rate} Sm3/d"), "SEP": separator(20.0)}
    return network(nodes, links, fluid, thermal="isothermal") | scenario


def wet_gas_line(rate=400.0, cells=40, **scenario):
    """20 km of hilly 0.3 m line that carries gas and a light oil."""
    fluid = {"model": "black_oil", "oil_api": 45, "gas_gravity": 0.7, "gor": "1500 Sm3/Sm3"}
    heights = (0, -20, 15, -10, 30, 0, 40, 10, -15, 20, 30)
    profile = [[f"{2 * number} km", f"{height} m"] for number, height in enumerate(heights)]
    links = {"line": link("flowline", "IN", "SEP", diameter="0.3 m", profile=profile, cells=cells)}
    nodes = {"IN": source(30.0, oil_rate=f"{rate} Sm3/d"), "SEP": separator(50.0)}
    return network(nodes, links, fluid, thermal="isothermal") | scenario
