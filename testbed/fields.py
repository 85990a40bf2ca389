"""Small networks as mappings, for tests of wells, equipment and the steady solver."""

BAR, DAY = 1.0e5, 86400.0

OIL = {"model": "black_oil", "oil_api": 32, "gas_gravity": 0.7, "gor": "120 Sm3/Sm3", "water_cut": 0.2}
# An ideal gas and a liquid of 999 kg/m3 and 1 cP, with no mass transfer.
AIR_WATER = {
    "model": "simple",
    "gas_molar_mass": "28.9647 g/mol",
    "z": 1.0,
    "liquid_density": "999 kg/m3",
    "gas_viscosity": "0.018 cP",
    "liquid_viscosity": "1 cP",
    "surface_tension": "0.072 N/m",
    "gas_heat_capacity": "1004.7 J/kg/K",
    "liquid_heat_capacity": "4180 J/kg/K",
}
DEFAULTS = {"roughness": "0.045 mm", "u_value": "5 W/m2/K", "ambient": "15 degC"}
JUNCTION = {"type": "junction"}


def network(nodes, links, fluid=OIL, **defaults):
    """A network mapping. A node that the links name and `nodes` does not is a junction."""
    ends = {link[end]: JUNCTION for link in links.values() for end in ("from", "to")}
    return {"fluid": fluid, "defaults": DEFAULTS | defaults, "nodes": ends | nodes, "links": links}


def link(kind, start, end, **keys):
    return {"type": kind, "from": start, "to": end, **keys}


def pipe(start, end, length=1000.0, rise=0.0, diameter=0.15, kind="flowline", **keys):
    return link(kind, start, end, length=f"{length} m", rise=f"{rise} m", diameter=f"{diameter} m", **keys)


def tubing(start, end, depth=2500.0, diameter=0.1, **keys):
    return pipe(start, end, depth, depth, diameter, "well", **{"ambient": ["90 degC", "15 degC"]} | keys)


def source(temperature=15.0, **keys):
    return {"type": "source", "temperature": f"{temperature} degC", **keys}


def separator(bara=20.0):
    return {"type": "separator", "pressure": f"{bara} bara"}


def reservoir(bara=250.0, index=20.0, **keys):
    ipr = {"model": "pi", "index": f"{index} Sm3/d/bar"}
    return {"type": "reservoir", "pressure": f"{bara} bara", "temperature": "90 degC", "ipr": ipr, **keys}


def one_well(bara=250.0, index=20.0, fluid=OIL, **tubing_keys):
    """RES, up the tubing to WH, and along a line to SEP."""
    links = {"tubing": tubing("RES", "WH", **tubing_keys), "line": pipe("WH", "SEP", 2000.0)}
    return network({"RES": reservoir(bara, index), "SEP": separator()}, links, fluid)
