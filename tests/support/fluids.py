"""Fluids and a flowline that the fluid tests share."""

import numpy as np

import sim

OIL = {"model": "black_oil", "oil_api": 32, "gas_gravity": 0.7, "gor": "120 Sm3/Sm3"}
METHANE = {"model": "black_oil", "gas_gravity": 0.554}
AIR_WATER = {
    "model": "simple",
    "gas_molar_mass": "28.96 g/mol",
    "liquid_density": "998 kg/m3",
    "gas_viscosity": "0.018 cP",
    "liquid_viscosity": "1 cP",
    "surface_tension": "0.072 N/m",
}


def line(fluid, *, outlet="30 bara", inlet="60 degC", ambient="4 degC", **rates):
    """A case: 5 km of 0.15 m line that climbs 100 m."""
    pipe = {
        "type": "flowline",
        "from": "IN",
        "to": "OUT",
        "diameter": "0.15 m",
        "length": "5 km",
        "rise": "100 m",
    }
    return {
        "fluid": fluid,
        "defaults": {
            "method": "beggs_brill",
            "roughness": "0.045 mm",
            "u_value": "5 W/m2/K",
            "ambient": ambient,
        },
        "nodes": {
            "IN": {"type": "source", "temperature": inlet, **rates},
            "OUT": {"type": "separator", "pressure": outlet},
        },
        "links": {"line": pipe},
    }


def drops(case):
    """The fall in pressure and in temperature from IN to OUT."""
    result = sim.run(case)
    return [
        float(result[name].sel(node="IN") - result[name].sel(node="OUT"))
        for name in ("node_pressure", "node_temperature")
    ]


def assert_usable(table):
    """What the solvers need of a table, over its whole grid."""
    for name in table.dtype.names:
        assert np.isfinite(table[name]).all(), name
        if name.endswith(("density", "tension")) or name in ("gas_viscosity", "water_viscosity"):
            assert table[name].min() > 0, name
        if name.endswith("enthalpy"):
            assert np.diff(table[name], axis=1).min() > 0, name
    assert 0 < table["stock_gas_fraction"].min() == table["stock_gas_fraction"].max() < 1
