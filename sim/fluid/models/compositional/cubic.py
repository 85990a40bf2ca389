"""The Soave-Redlich-Kwong and Peng-Robinson equations of state, compiled.

Both are p = RT / (v - b) - a / ((v + delta1 b) (v + delta2 b)). Here A = a p / (RT)^2 and B = b p / RT.
"""

import math
from typing import NamedTuple

from sim._jit import Records, inner, record

# One component: its constants, then the work space of a flash.
SPECIES = record(
    feed="f8",
    critical_temperature="f8",
    critical_pressure="f8",
    acentric_factor="f8",
    alpha_slope="f8",  # Soave's m
    critical_root_a="f8",  # the square root of A at the critical point
    critical_b="f8",
    root_a="f8",
    root_a_slope="f8",  # its derivative in ln T, at constant p / (RT)^2
    b="f8",
    log_k="f8",
    k="f8",
    step="f8",
    last_step="f8",
    plain_log_k="f8",  # where the iteration would be without its last leap
    first="f8",  # mole fractions of the two phases; K is second over first
    second="f8",
    first_log_phi="f8",
    second_log_phi="f8",
)


class Cubic(NamedTuple):
    """An equation of state for one set of components."""

    delta1: float
    delta2: float
    attraction: Records  # the matrix of 1 - kij


class Root(NamedTuple):
    """One phase's solution."""

    z: float
    a: float
    b: float
    integral: float  # ln((Z + delta1 B) / (Z + delta2 B)) / ((delta1 - delta2) B)


@inner
def set_state(species: Records, pressure: float, temperature: float) -> None:
    """Bring each component's A and B to this state."""
    for i in range(len(species)):
        each = species[i]
        reduced_pressure = pressure / each.critical_pressure
        reduced_temperature = temperature / each.critical_temperature
        scale = each.critical_root_a * math.sqrt(reduced_pressure) / reduced_temperature
        root = math.sqrt(reduced_temperature)
        each.root_a = scale * (1.0 + each.alpha_slope * (1.0 - root))
        each.root_a_slope = -0.5 * scale * each.alpha_slope * root
        each.b = each.critical_b * reduced_pressure / reduced_temperature


@inner
def outer_roots(a: float, b: float, delta1: float, delta2: float) -> tuple[float, float]:
    """The liquid and the vapour root for Z. They are the same where only one has a meaning."""
    total, product = delta1 + delta2, delta1 * delta2
    c2 = (total - 1.0) * b - 1.0
    c1 = a + b * (product * b - total * (1.0 + b))
    c0 = -b * (a + product * b * (1.0 + b))
    q = (c2 * c2 - 3.0 * c1) / 9.0
    r = (c2 * (2.0 * c2 * c2 - 9.0 * c1) + 27.0 * c0) / 54.0
    if r * r < q * q * q:
        angle = math.acos(max(min(-r / (q * math.sqrt(q)), 1.0), -1.0))
        largest = 2.0 * math.sqrt(q) * math.cos(angle / 3.0) - c2 / 3.0
    else:
        s = -math.copysign((abs(r) + math.sqrt(r * r - q * q * q)) ** (1.0 / 3.0), r)
        largest = s + (q / s if s != 0.0 else 0.0) - c2 / 3.0
    slope = (3.0 * largest + 2.0 * c2) * largest + c1
    if slope > 1.0e-8:
        largest -= (((largest + c2) * largest + c1) * largest + c0) / slope
    # The other two roots come from their product and sum, which keeps a tiny liquid root accurate.
    others_product = -c0 / largest
    others_sum = (c1 - others_product) / largest
    discriminant = others_sum * others_sum - 4.0 * others_product
    if discriminant > 0.0 and others_sum > 0.0:
        smallest = 2.0 * others_product / (others_sum + math.sqrt(discriminant))
        if b < smallest < largest:
            return smallest, largest
    return largest, largest


@inner
def _integral(z: float, b: float, cubic: Cubic) -> float:
    return math.log((z + cubic.delta1 * b) / (z + cubic.delta2 * b)) / ((cubic.delta1 - cubic.delta2) * b)


@inner
def solve_phase(species: Records, cubic: Cubic, fractions: Records, log_phi: Records) -> Root:
    """The root of least Gibbs energy for these mole fractions. Fills in their log fugacity coefficients."""
    count = len(species)
    a = b = 0.0
    for i in range(count):
        log_phi[i] = 0.0
    for j in range(count):
        weight = fractions[j] * species[j].root_a
        for i in range(count):
            log_phi[i] += weight * cubic.attraction[j, i]
    for i in range(count):
        log_phi[i] *= species[i].root_a
        a += fractions[i] * log_phi[i]
        b += fractions[i] * species[i].b

    liquid, z = outer_roots(a, b, cubic.delta1, cubic.delta2)
    integral = _integral(z, b, cubic)
    if liquid < z:
        of_liquid = _integral(liquid, b, cubic)
        if liquid - z - math.log((liquid - b) / (z - b)) - a * (of_liquid - integral) < 0.0:
            z, integral = liquid, of_liquid
    repulsion = math.log(z - b)
    for i in range(count):
        size = species[i].b / b
        log_phi[i] = size * (z - 1.0) - repulsion - (2.0 * log_phi[i] - a * size) * integral
    return Root(z, a, b, integral)


@inner
def enthalpy_departure(species: Records, cubic: Cubic, fractions: Records, root: Root) -> float:
    """A phase's enthalpy less that of the ideal gas, over RT."""
    slope = 0.0
    for i in range(len(species)):
        for j in range(len(species)):
            pair = fractions[i] * fractions[j] * cubic.attraction[i, j]
            slope += 2.0 * pair * species[i].root_a_slope * species[j].root_a
    return root.z - 1.0 + (slope - root.a) * root.integral
