"""The holdup that a flow would have if it were stratified, by Taitel and Dukler's (1976) momentum balance."""

from sim._jit import kernel
from sim.flow.conditions import Flow, Gradient
from sim.flow.correlations.mixture import is_one_fluid, one_fluid
from sim.flow.maps.taitel_dukler import taitel_dukler_pattern
from sim.flow.two_streams import settled_layers


@kernel
def stratified(flow: Flow) -> Gradient:
    """The layers' holdup, and the pattern that they would turn into. No loss is given."""
    if is_one_fluid(flow):
        return one_fluid(flow)
    layers = settled_layers(flow)
    return Gradient(layers.holdup, 0.0, 0.0, 0.0, taitel_dukler_pattern(flow, layers))
