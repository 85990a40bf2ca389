"""Three transient cases that Marlim3 3.3.0, Petrobras's drift-flux simulator, has also run."""

import xarray as xr

EVENT_TIME = 3600.0  # s
HILLS = (0, -20, 15, -10, 30, 0, 40, 10, -15, 20, 30)  # m, every 2 km

# Marlim3's answers.
RISER_PERIOD = 1881.0  # s
RISER_SWING = 42.5 - 31.2  # bar, at the inlet
RAMP_INLET = (52.1, 56.0)  # bara, before and after
RAMP_INVENTORY = (128.0, 114.0)  # m3
PIG_TIME = 11350.0 * 20.0 / 19.4  # s, scaled from the 19.4 km for which it reports a time


def _case(api: float, gor: float, rate: float, outlet: float, links: dict, transient: dict) -> dict:
    source = {"type": "source", "oil_rate": f"{rate} Sm3/d", "temperature": "30 degC"}
    return {
        "fluid": {"model": "black_oil", "oil_api": api, "gas_gravity": 0.7, "gor": f"{gor} Sm3/Sm3"},
        "defaults": {"roughness": "0.045 mm", "thermal": "isothermal"},
        "nodes": {"IN": source, "SEP": {"type": "separator", "pressure": f"{outlet} bara"}},
        "links": links,
        "transient": transient,
    }


def riser_case() -> dict:
    """Oil in 2300 m of level line, 2000 m at -1 degree and a 300 m riser."""
    profile = [["0 m", "0 m"], ["2300 m", "0 m"], ["4299.7 m", "-34.9 m"]]
    pipe = {"diameter": "0.12 m"}
    links = {
        "line": pipe | {"type": "flowline", "from": "IN", "to": "BASE", "profile": profile},
        "riser": pipe | {"type": "riser", "from": "BASE", "to": "SEP", "length": "300 m", "rise": "300 m"},
    }
    case = _case(32, 60, 300, 20, links, {"duration": "4 h", "output_every": "10 s"})
    case["nodes"]["BASE"] = {"type": "junction"}
    return case


def _hilly_case(hours: float, event: dict) -> dict:
    profile = [[f"{2 * index} km", f"{height} m"] for index, height in enumerate(HILLS)]
    line = {"type": "flowline", "from": "IN", "to": "SEP", "diameter": "0.3 m", "profile": profile}
    transient = {
        "duration": f"{hours} h",
        "output_every": "5 min",
        "events": [{"at": f"{EVENT_TIME} s", **event}],
    }
    return _case(45, 1500, 400, 50, {"line": line}, transient)


def ramp_case() -> dict:
    """Wet gas in 20 km of hilly line, whose rate doubles."""
    return _hilly_case(12, {"set": "nodes.IN.oil_rate", "to": "800 Sm3/d", "over": "60 s"})


def pig_case() -> dict:
    """A pig in the same line."""
    return _hilly_case(6, {"pig": {"from": "IN", "to": "SEP"}})


def travel_time(result: xr.Dataset) -> float:
    """The seconds that the pig of `pig_case` takes."""
    return result.pig_arrival.item() - EVENT_TIME
