"""The default method against measurements. Each limit is a target on docs/validation.md."""

import numpy as np
import pytest

from testbed.validation import field, frigg, gas_wells, points


@pytest.mark.parametrize("name", points.SETS)
def test_each_data_set_is_within_its_target(name, request):
    each = points.SETS[name]
    data = each.load(None if each.shipped else request.getfixturevalue("shared_data"))
    score = data.score(data.predict("mechanistic"))
    assert score >= each.target if data.quantity == "pattern" else score <= each.target


@pytest.mark.parametrize("load", [points.air_water_gradients, points.baker_gradients])
def test_every_third_gradient_is_within_30_percent(load):
    data = load()
    data = data.where(np.arange(data.measured.size) % 3 == 2)
    assert data.score(data.predict("mechanistic")) <= 30


@pytest.mark.parametrize("load", [points.kokal, points.newton])
def test_holdup_is_no_worse_than_beggs_and_brills(load, shared_data):
    data = load(shared_data, "holdup")
    assert data.score(data.predict("mechanistic")) <= data.score(data.predict("beggs_brill"))


def test_the_saudi_flowlines():
    assert np.abs(field.percent_errors(*field.saudi_pressures("mechanistic"))).mean() <= 7


def test_ayoubs_wells(shared_data):
    assert np.abs(field.percent_errors(*field.ayoub_pressures(shared_data, "mechanistic"))).mean() <= 5.1


def test_the_frigg_line(shared_data):
    runs = frigg.compare(shared_data)
    assert len(runs.drop) == 14
    assert np.abs(runs.drop / runs.measured_drop - 1).mean() <= 0.023
    assert [360 <= each <= 630 for each in runs.inventory[runs.gauged]] == [True, True]
    assert 0.8 <= np.exp(np.log(runs.inventory / runs.peers_inventory).mean()) <= 1.3


def test_unloaded_gas_wells_are_near_grays_correlation(shared_data):
    wells = gas_wells.compare(shared_data)
    errors = np.abs(wells.drop / wells.gray_drop - 1)[wells.turner_ratio > gas_wells.UNLOADED]
    assert errors.size >= 15
    assert errors.mean() <= 0.15
    assert errors.max() <= 0.35
