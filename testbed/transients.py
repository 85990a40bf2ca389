"""Cases and events for tests of the transient."""

from testbed.fields import link, network, pipe, separator, source

CONDENSATE = {"model": "black_oil", "oil_api": 45, "gas_gravity": 0.7, "gor": "1500 Sm3/Sm3"}
HILLS = (0, -20, 15, -10, 30, 0, 40, 10, -15, 20, 30)


def wet_gas(rate=400, **keys):
    """20 km of 0.3 m line over hills, at about 30 degC: IN to SEP."""
    profile = [[f"{2 * number} km", f"{height} m"] for number, height in enumerate(HILLS)]
    nodes = {"IN": source(30.0, oil_rate=f"{rate} Sm3/d"), "SEP": separator(50.0)}
    links = {"line": link("flowline", "IN", "SEP", diameter="0.3 m", profile=profile, **keys)}
    return network(nodes, links, CONDENSATE, ambient="30 degC")


def oil_line(rate=1500, **defaults):
    """A stable line and riser, with a choke on top: IN, RB, TOP, SEP."""
    nodes = {"IN": source(60.0, oil_rate=f"{rate} Sm3/d"), "SEP": separator(20.0)}
    links = {
        "line": pipe("IN", "RB", 2000.0, 10.0, cells=30),
        "riser": pipe("RB", "TOP", 150.0, 150.0, kind="riser", cells=10),
        "choke": link("choke", "TOP", "SEP", diameter="2 in"),
    }
    return network(nodes, links, **defaults)


def over_time(case, duration, *events, **keys):
    """The case with a transient of this many seconds."""
    return case | {"transient": {"duration": f"{duration} s", "events": list(events), **keys}}


def change(at, path, to, over=0.0):
    return {"at": f"{at} s", "set": path, "to": to, "over": f"{over} s"}


def pig(at, start="IN", end="SEP", **keys):
    return {"at": f"{at} s", "pig": {"from": start, "to": end, **keys}}
