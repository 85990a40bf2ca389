"""Lines, pigs and catchers as mappings."""

from testbed.fields import link, network, separator, source

HOUR = 3600.0


def catcher(**keys):
    return {"node": "SEP", "drain_rate": "50 m3/h", **keys}


def pig(at="10 min", every=None, **keys):
    return {"at": at, "pig": {"from": "IN", "to": "SEP", **keys}} | ({"every": every} if every else {})


def set_rate(at, rate, over="10 min"):
    return {"at": at, "set": "nodes.IN.oil_rate", "to": f"{rate} Sm3/d", "over": over}


def pigged(case, duration, *events, **keys):
    return case | {
        "transient": {"duration": duration, "events": list(events)},
        "slug_catcher": catcher(**keys),
    }


def level_line(**scenario):
    """10 km of level 0.4 m line in which liquid is 40% of the flow. It is nearly uniform."""
    fluid = {
        "model": "simple",
        "gas_molar_mass": "20 g/mol",
        "liquid_density": "820 kg/m3",
        "gas_viscosity": "0.013 cP",
        "liquid_viscosity": "3 cP",
        "surface_tension": "0.02 N/m",
    }
    nodes = {"IN": source(15.0, oil_rate="2400 Sm3/d", gas_rate="200000 Sm3/d"), "SEP": separator(60.0)}
    links = {"line": link("flowline", "IN", "SEP", diameter="0.4 m", length="10 km", rise="0 m", cells=100)}
    return network(nodes, links, fluid) | scenario


def surge_case(result, name, share):
    """The one case of this name at this share of the design rate."""
    (row,) = (
        (result.surge_case_name == name) & (abs(result.surge_case_share - share) < 0.006)
    ).values.nonzero()[0]
    return result.isel(surge_case=row)
