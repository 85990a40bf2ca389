"""Comparing a result's figures."""

import pytest


def near(figure, **tolerance):
    """`pytest.approx` of one figure of a result."""
    return pytest.approx(float(figure), **tolerance)
