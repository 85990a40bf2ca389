"""The two-phase flash at given pressure and temperature, with Michelsen's (1982) stability test.

Both are successive substitution on ln K, sped up by the dominant-eigenvalue method of Crowe and Nishio
(1975). The stability test is the same iteration with the amount of the second phase held at zero.
"""

import math

from sim._jit import Record, Records, inner, kernel, record
from sim.fluid.models.compositional.cubic import Cubic, enthalpy_departure, set_state, solve_phase

MOST_ITERATIONS = 3000
LEAP_EVERY = 5
TOLERANCE = 1.0e-9  # on the length of a step in ln K
TRIVIAL = 1.0e-3  # a length of ln K below which the two phases are one
UNSTABLE = -1.0e-9  # a tangent-plane distance below this proves a split
PLAINLY_UNSTABLE = -1.0e-2  # and below this the trial phase is a good enough start

# The result at one state. A stable mixture is its `first` phase, and `amount` is zero.
SPLIT = record(
    pressure="f8",
    temperature="f8",
    amount="f8",  # moles of the second phase per mole of feed
    first_z="f8",
    second_z="f8",
    first_departure="f8",
    second_departure="f8",
)
# The result for one component at one state.
SHARE = record(first="f8", second="f8", fugacity="f8")


@inner
def rachford_rice(species: Records, guess: float) -> float:
    """The amount of the second phase that the K values give, held between 0 and 1."""
    at_none = at_all = 0.0
    for i in range(len(species)):
        at_none += species[i].feed * species[i].k
        at_all += species[i].feed / species[i].k
    if at_none <= 1.0:
        return 0.0
    if at_all <= 1.0:
        return 1.0
    low, high = 0.0, 1.0
    amount = guess if 0.0 < guess < 1.0 else 0.5
    for _ in range(100):
        excess = slope = 0.0
        for i in range(len(species)):
            k = species[i].k
            term = (k - 1.0) / (1.0 - amount + amount * k)
            excess += species[i].feed * term
            slope += species[i].feed * term * term
        step = excess / slope
        if abs(step) < 1.0e-11 * min(amount, 1.0 - amount) + 1.0e-16:
            break
        if step > 0.0:
            low = amount
        else:
            high = amount
        amount = amount + step if low < amount + step < high else 0.5 * (low + high)
    return amount


@inner
def _substitute(species: Records, cubic: Cubic, amount: float, splitting: bool) -> tuple[float, float]:
    """Find the step in ln K. Returns the second phase's amount, and the merit that the iteration lowers.

    The merit is the Gibbs energy in a split, and the tangent-plane distance in a stability test.
    """
    for i in range(len(species)):
        species[i].k = math.exp(min(max(species[i].log_k, -300.0), 300.0))
    amount = rachford_rice(species, amount) if splitting else 0.0
    first_total = second_total = 0.0
    for i in range(len(species)):
        each = species[i]
        each.first = each.feed / (1.0 - amount + amount * each.k)
        each.second = each.k * each.first
        first_total += each.first
        second_total += each.second
    for i in range(len(species)):
        species[i].first /= first_total
        species[i].second /= second_total
    if splitting:
        solve_phase(species, cubic, species["first"], species["first_log_phi"])
    solve_phase(species, cubic, species["second"], species["second_log_phi"])

    merit = 0.0 if splitting else 1.0
    for i in range(len(species)):
        each = species[i]
        each.last_step = each.step
        each.step = each.first_log_phi - each.second_log_phi - each.log_k
        if splitting:
            merit += (
                each.feed * (math.log(each.first) + each.first_log_phi) - amount * each.second * each.step
            )
        else:
            merit -= each.feed * each.k * (1.0 + each.step)
    return amount, merit


@inner
def _iterate(species: Records, cubic: Cubic, splitting: bool) -> tuple[float, float]:
    """Converge ln K. Returns what `_substitute` does, or zeros if the phases become one."""
    amount, merit, lowest, leapt = 0.5, 0.0, math.inf, False
    for iteration in range(1, MOST_ITERATIONS):
        amount, merit = _substitute(species, cubic, amount, splitting)
        if leapt and not merit <= lowest + 1.0e-13:
            for i in range(len(species)):
                species[i].log_k = species[i].plain_log_k
            leapt = False
            continue
        lowest = merit
        length = overlap = distance = 0.0
        for i in range(len(species)):
            each = species[i]
            length += each.step * each.step
            overlap += each.step * each.last_step
            distance += (each.log_k + each.step) ** 2
        if distance < TRIVIAL * TRIVIAL:
            return 0.0, 0.0
        if length < TOLERANCE * TOLERANCE or (not splitting and merit < PLAINLY_UNSTABLE and iteration > 1):
            break
        leapt = iteration % LEAP_EVERY == 0 and length < overlap
        stride = 1.0
        if leapt:
            # A leap never goes more than half way to the trivial solution, which would capture it.
            stride = max(min(overlap / (overlap - length), 0.5 * math.sqrt(distance / length)), 1.0)
        for i in range(len(species)):
            each = species[i]
            each.plain_log_k = each.log_k + each.step
            each.log_k += stride * each.step
    return amount, merit


@inner
def _flash(species: Records, cubic: Cubic, split: Record) -> None:
    pressure, temperature = split.pressure, split.temperature
    set_state(species, pressure, temperature)
    amount = 0.0
    for trial in range(2):
        root = solve_phase(species, cubic, species["feed"], species["first_log_phi"])
        # A dense feed is tried first against a gas, and a thin one against a liquid.
        sign = 1.0 if (root.z < 2.0 * root.b) == (trial == 0) else -1.0
        for i in range(len(species)):
            each = species[i]
            wilson = 5.373 * (1.0 + each.acentric_factor) * (1.0 - each.critical_temperature / temperature)
            each.log_k = sign * (math.log(each.critical_pressure / pressure) + wilson)
        if _iterate(species, cubic, False)[1] < UNSTABLE:
            amount = _iterate(species, cubic, True)[0]
            if 0.0 < amount < 1.0:
                break
            amount = 0.0
    if amount == 0.0:
        for i in range(len(species)):
            species[i].first = species[i].second = species[i].feed
    split.amount = amount
    root = solve_phase(species, cubic, species["first"], species["first_log_phi"])
    split.first_z = split.second_z = root.z
    split.first_departure = split.second_departure = enthalpy_departure(
        species, cubic, species["first"], root
    )
    if amount > 0.0:
        root = solve_phase(species, cubic, species["second"], species["second_log_phi"])
        split.second_z = root.z
        split.second_departure = enthalpy_departure(species, cubic, species["second"], root)


@kernel
def flash(
    species: Records, delta1: float, delta2: float, attraction: Records, splits: Records, shares: Records
) -> None:
    """Flash at each state in `splits`, filling in the rest of it and the matching row of `shares`."""
    cubic = Cubic(delta1, delta2, attraction)
    for state in range(len(splits)):
        _flash(species, cubic, splits[state])
        for i in range(len(species)):
            each, share = species[i], shares[state, i]
            share.first, share.second = each.first, each.second
            share.fugacity = splits[state].pressure * each.first * math.exp(each.first_log_phi)
