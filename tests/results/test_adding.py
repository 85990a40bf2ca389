"""Adding variables in place gives the dataset that xarray's constructor builds."""

import numpy as np
import pytest
import xarray as xr

from sim.results.adding import add_variables

DATA = {
    "pressure": (("link", "cell"), np.arange(6.0).reshape(2, 3), {"units": "Pa"}),
    "verdict": ("link", np.array(["stable", ""], object), {}),
    "link": ("link", np.array(["well", "riser"], object), {"long_name": "link name"}),
    "volume": ((), 2.5, {}),
}
COORDINATES = {"distance": ("cell", np.array([1.0, 2.0, 4.0]), {"units": "m"})}


def test_the_dataset_is_the_one_that_xarray_builds():
    added, usual = xr.Dataset(), xr.Dataset(DATA, COORDINATES)
    add_variables(added, DATA)
    add_variables(added, COORDINATES, coordinates=True)
    xr.testing.assert_identical(added, usual)
    xr.testing.assert_identical(added.sel(link="riser"), usual.sel(link="riser"))
    assert (added.sizes, added.dtypes, added.link.dtype) == (usual.sizes, usual.dtypes, usual.link.dtype)


@pytest.mark.parametrize("dim", ["cell", "link"], ids=["unlabelled", "labelled"])
def test_a_variable_of_the_wrong_length_is_refused(dim):
    dataset = xr.Dataset(DATA)
    with pytest.raises(ValueError, match=f"dimension '{dim}'"):
        add_variables(dataset, {"holdup": (dim, np.zeros(4), {})})
    xr.testing.assert_identical(dataset, xr.Dataset(DATA))
