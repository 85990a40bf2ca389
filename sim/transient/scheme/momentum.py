"""The momentum of each phase at a face, per volume of that phase, so that it holds as one vanishes."""

from math import copysign, sqrt
from typing import NamedTuple

from sim._constants import GRAVITY
from sim._jit import Record, inlined, inner
from sim.equipment.dispatch import pressure_drop
from sim.flow.two_fluid.drag import Media, Section, drag
from sim.flow.two_fluid.terms import smoothstep
from sim.transient.scheme.contents import density_of
from sim.transient.scheme.devices import opening_of, passage_at
from sim.transient.state import HELD, NO_SLIP, TWO_FLUID, Grid, State

# A phase starts to lose its wall friction when its donor holds less than this share of what the face does.
VANISHING_SHARE = 0.05
MOST_RENEWED = 0.8  # of a phase's momentum, by explicit advection in one step
MOST_EXPANSION = 0.1
# The share of its lag that the closures' flux makes up in a step. They are explicit in it, and where waves
# set in they are so steep in it that the gas would swing from step to step.
REGIME_RESPONSE = 0.4
CREEP = 1.0e-4  # m/s; below it a pig's friction grows with speed, so that it can stall
ADJUSTING_DIAMETERS = 30.0  # a cell is long from this many diameters, and wholly so at twice as many
SHARP_BEND = 0.5  # a change of sine
STIRRING_FROUDE = 0.1  # a velocity, over sqrt(g D), that has a direction beyond doubt


class Balance(NamedTuple):
    """The net force on each phase in Pa/m, what resists a change of either velocity, and the inertia."""

    gas: float
    liquid: float
    gas_by_gas: float
    gas_by_liquid: float
    liquid_by_gas: float
    liquid_by_liquid: float
    rho_g: float
    rho_l: float
    holdup: float
    length: float
    gas_renewal: float  # 1/s: the inflow over the mass that it enters
    liquid_renewal: float
    gain: float  # the weight of the left pressure in what drives the flow


@inlined
def _presence(donor: float, at_face: float) -> float:
    """A phase's share of its wall friction: 1, falling to 0 as the cell that feeds it runs out of it."""
    return (
        1.0
        if donor >= VANISHING_SHARE * at_face and donor > 0.0
        else donor / (VANISHING_SHARE * at_face + 1.0e-300)
    )


@inlined
def _advection(
    geometry: Record, grid: Grid, state: State, face: Record, gas_mass: float, liquid_mass: float
) -> tuple[float, float, float, float]:
    """For each phase, the rate r at which inflow renews the two half cells, and its acceleration.

    That is -u du/dx = sum over inflows of r (u_in - u), with r the inflow over the mass (Stelling and
    Duinmeijer, 2003).
    """
    gas_rate = gas_pull = liquid_rate = liquid_pull = 0.0
    for side in range(2):
        other = geometry.before if side == 0 else geometry.after
        if other >= 0:
            sign = geometry.before_sign if side == 0 else geometry.after_sign
            inward = sign if side == 0 else -sign
            # A change of bore changes velocity without loss, which the steady solver does not count either.
            scale = sign * grid.faces[other].area / geometry.area
            neighbour = state.faces[other]
            gas, liquid = max(inward * neighbour.gas_rate, 0.0), max(inward * neighbour.liquid_rate, 0.0)
            gas_rate += gas / gas_mass
            gas_pull += gas / gas_mass * (scale * neighbour.u_gas - face.u_gas)
            liquid_rate += liquid / liquid_mass
            liquid_pull += liquid / liquid_mass * (scale * neighbour.u_liquid - face.u_liquid)
    return gas_rate, gas_pull, liquid_rate, liquid_pull


@inlined
def _expansion(geometry: Record, face: Record, left: Record, right: Record, gas_share: float) -> float:
    """The share by which friction grows from the donor, whose volume flux the face has, to mid-span.

    Left out, it is the scheme's largest error in a well. `gas_share` is the gas's share of the mass.
    """
    flux = face.gas_flux + face.liquid_flux
    donor = left if flux >= 0.0 else right
    gained = face.gas_flux * (2.0 * donor.pressure / (left.pressure + right.pressure) - 1.0)
    gained += 0.5 * face.released / (donor.rho_g * geometry.area)
    share = (1.0 + gas_share) * gained * flux / (flux * flux + CREEP * CREEP)
    return min(max(share, -MOST_EXPANSION), MOST_EXPANSION)


@inlined
def _leans(geometry: Record, face: Record, mean: float, flux: float) -> tuple[float, float]:
    """The left cell's shares in the holdup, and in the slope, that a face's closures see.

    They see the mean of the two cells, shifted upstream as the flow quickens. Holdup adjusts to a slope
    within tens of diameters, so a much longer cell passes on what its own slope and holdup give, however slow
    the flow. A mean would level the hills there. Holdup that runs against the flow keeps the mean, and
    so does a sharp bend, such as the foot of a riser.
    """
    settling = GRAVITY * geometry.diameter
    quick = flux * flux / (flux * flux + settling)
    slow, way = STIRRING_FROUDE * sqrt(settling), copysign(1.0, flux)
    long = smoothstep(
        (geometry.left_length + geometry.right_length) / (ADJUSTING_DIAMETERS * geometry.diameter) - 1.0
    )
    own = (1.0 - quick) * long * smoothstep(abs(flux) / slow)
    own *= smoothstep(2.0 - 2.0 * abs(geometry.left_sine - geometry.right_sine) / SHARP_BEND)
    along = smoothstep(1.0 + min(way * face.u_gas, way * face.u_liquid) / slow)
    upstream = 0.5 * (1.0 + way) - mean
    return mean + (quick + own * along) * upstream, mean + (quick + own) * upstream


@inner
def pipe_balance(
    grid: Grid, state: State, index: int, left_holdup: float, right_holdup: float, no_slip: bool
) -> Balance:
    """The forces on each phase at a face in a pipe, linearised about its present velocities:

        F_g = -dp/dx - rho_g (u_g du_g/dx + g sin) - drag_g + H X dH/dx
        F_l = -dp/dx - rho_l (u_l du_l/dx + g sin) - drag_l - (1 - H) X dH/dx

    The form is that of Bendiksen and others (1991). Fittings add K G j / (2 dx) to both, for the mass flux G
    and the volume flux j.
    """
    geometry, face = grid.faces[index], state.faces[index]
    left, right = state.volumes[geometry.left], state.volumes[geometry.right]
    length = geometry.left_length + geometry.right_length
    flux = face.gas_flux + face.liquid_flux

    mean = geometry.left_length / length
    holdup_lean, lean = _leans(geometry, face, mean, flux)
    holdup = right_holdup + holdup_lean * (left_holdup - right_holdup)
    if no_slip:
        holdup = left_holdup if flux >= 0.0 else right_holdup
    sine = geometry.right_sine + lean * (geometry.left_sine - geometry.right_sine)
    cosine = geometry.right_cosine + lean * (geometry.left_cosine - geometry.right_cosine)
    left_liquid = mean * (left.holdup + 1.0e-9)
    wet = left_liquid / (left_liquid + (1.0 - mean) * (right.holdup + 1.0e-9))
    rho_g, rho_l = (
        right.rho_g + mean * (left.rho_g - right.rho_g),
        right.rho_l + wet * (left.rho_l - right.rho_l),
    )
    media = Media(
        rho_g,
        rho_l,
        right.mu_g + mean * (left.mu_g - right.mu_g),
        right.mu_l + wet * (left.mu_l - right.mu_l),
        right.sigma + wet * (left.sigma - right.sigma),
    )
    void = 1.0 - holdup
    gas_presence = _presence(1.0 - (left_holdup if face.u_gas >= 0.0 else right_holdup), void)
    liquid_presence = _presence(left_holdup if face.u_liquid >= 0.0 else right_holdup, holdup)
    section = Section(geometry.diameter, sine, cosine, geometry.roughness)
    found = drag(
        section, media, holdup, face.u_gas, face.u_liquid, face.regime_flux, gas_presence, liquid_presence
    )
    face.kinematic_speed = 0.0 if no_slip else found.kinematic_speed
    friction = 1.0 if geometry.drag_share > 0.0 else 0.0

    # One gradient common to both phases makes the mixture's weight that of the two halves, exactly.
    density = void * rho_g + holdup * rho_l
    weight = density_of(left) * geometry.left_length * geometry.left_sine
    weight += density_of(right) * geometry.right_length * geometry.right_sine
    common = (left.pressure - right.pressure - GRAVITY * weight) / length + density * GRAVITY * sine

    # Both phases also share any change to the wall's friction, and the loss in fittings. A thin film's
    # friction is stiff, so even a small change to it must be implicit.
    extra = (
        geometry.drag_share * (1.0 + _expansion(geometry, face, left, right, void * rho_g / density))
        - friction
    )
    heads = (geometry.forward_loss if flux >= 0.0 else geometry.backward_loss) * abs(flux) / length
    common -= extra * (void * found.gas + holdup * found.liquid)
    common -= 0.5 * heads * (face.gas_rate + face.liquid_rate) / geometry.area
    by_gas = extra * (void * found.gas_by_gas + holdup * found.liquid_by_gas) + heads * density * void
    by_liquid = extra * (void * found.gas_by_liquid + holdup * found.liquid_by_liquid)
    by_liquid += heads * density * holdup

    level = 0.0
    if geometry.levelled:
        level = (found.level + friction * found.interface) * (right_holdup - left_holdup) / length
    size, held = geometry.area * length, right_holdup + mean * (left_holdup - right_holdup)
    gas_rate, gas_pull, liquid_rate, liquid_pull = _advection(
        geometry, grid, state, face, size * rho_g * max(1.0 - held, 1.0e-6), size * rho_l * max(held, 1.0e-6)
    )
    return Balance(
        common + rho_g * (gas_pull - GRAVITY * sine) - friction * found.gas + holdup * level,
        common + rho_l * (liquid_pull - GRAVITY * sine) - friction * found.liquid - void * level,
        friction * found.gas_by_gas + by_gas,
        friction * found.gas_by_liquid + by_liquid,
        friction * found.liquid_by_gas + by_gas,
        friction * found.liquid_by_liquid + by_liquid,
        rho_g,
        rho_l,
        holdup,
        length,
        gas_rate,
        liquid_rate,
        1.0,
    )


@inlined
def _inertia(density: float, renewal: float, dt: float) -> float:
    """What resists a change of velocity within the step.

    Advection is explicit, since an implicit term would slow a uniform acceleration by the Courant number.
    Only where inflow nearly renews the phase in one step is the change held back, to stay monotone.
    """
    return density * max(1.0 / dt, renewal / MOST_RENEWED)


@inlined
def mixture(balance: Balance) -> tuple[float, float]:
    """The force on the two phases moving as one, (1 - H) F_g + H F_l, and its resistance."""
    liquid, gas = balance.holdup, 1.0 - balance.holdup
    resistance = gas * (balance.gas_by_gas + balance.gas_by_liquid)
    resistance += liquid * (balance.liquid_by_gas + balance.liquid_by_liquid)
    return gas * balance.gas + liquid * balance.liquid, resistance


@inner
def device_balance(grid: Grid, state: State, index: int) -> Balance:
    """The residual of a device's law as a force over one diameter. Both phases are given the same."""
    geometry, speed = grid.faces[index], state.faces[index].u_gas
    across = state.volumes[geometry.left].pressure - state.volumes[geometry.right].pressure
    source = geometry.left if speed > 0.0 or (speed == 0.0 and across >= 0.0) else geometry.right
    density, holdup, bore = density_of(state.volumes[source]), state.volumes[source].holdup, geometry.diameter
    drop = pressure_drop(passage_at(grid, state, state.volumes, state.origins, index, source))
    force, resistance = (across - drop.value) / bore, drop.by_rate * density * geometry.area / bore
    gain = 1.0 - drop.by_start_pressure
    return Balance(
        force, force, resistance, 0.0, 0.0, resistance, density, density, holdup, bore, 0.0, 0.0, gain
    )


@inlined
def kind_of(geometry: Record, face: Record) -> int:
    """A face's kind in this step."""
    return NO_SLIP if face.no_slip else geometry.kind


@inlined
def _pig_resistance(pig: Record, speed: float) -> float:
    """A pig's drop per unit of the flow's speed. Slower than its slip it stands, and is an orifice."""
    if abs(speed) < pig.slip:
        return pig.friction * max(abs(speed), CREEP) / pig.slip**2
    return pig.friction / max(abs(speed), CREEP)


@inner
def predict(grid: Grid, state: State, predictions: Record, dt: float) -> None:
    """Each face's new velocities at the old pressures, and their response to a change in those:

        (rho / dt + d drag / du) (u_new - u) = F - (dp_right - gain dp_left) / dx

    It is a system of two for two fluids, and one equation for the mixture at a device, a pig or a split.
    """
    for index in range(len(grid.faces)):
        geometry, face, out = grid.faces[index], state.faces[index], predictions[index]
        kind = NO_SLIP if geometry.kind == TWO_FLUID and out.pig >= 0 else kind_of(geometry, face)
        out.shut, out.gain = opening_of(grid, state, index) <= 0.0, 1.0
        if out.shut or kind == HELD:
            out.gas, out.liquid, out.gas_response, out.liquid_response = face.u_gas, face.u_liquid, 0.0, 0.0
            continue
        face.regime_flux += REGIME_RESPONSE * (face.gas_flux + face.liquid_flux - face.regime_flux)
        if kind != TWO_FLUID:
            face.u_gas = face.u_liquid = face.gas_flux + face.liquid_flux
        if kind in (TWO_FLUID, NO_SLIP):
            balance = pipe_balance(grid, state, index, out.left_holdup, out.right_holdup, kind == NO_SLIP)
        else:
            balance = device_balance(grid, state, index)
            out.gain = balance.gain
        gas = _inertia(balance.rho_g, balance.gas_renewal, dt)
        liquid = _inertia(balance.rho_l, balance.liquid_renewal, dt)
        if kind == TWO_FLUID:
            gas, liquid = gas + balance.gas_by_gas, liquid + balance.liquid_by_liquid
            inverse = 1.0 / (gas * liquid - balance.gas_by_liquid * balance.liquid_by_gas)
            out.gas = face.u_gas + (liquid * balance.gas - balance.gas_by_liquid * balance.liquid) * inverse
            out.liquid = (
                face.u_liquid + (gas * balance.liquid - balance.liquid_by_gas * balance.gas) * inverse
            )
            out.gas_response = (liquid - balance.gas_by_liquid) * inverse / balance.length
            out.liquid_response = (gas - balance.liquid_by_gas) * inverse / balance.length
        else:
            force, resistance = mixture(balance)
            if out.pig >= 0:
                friction = _pig_resistance(state.pigs[out.pig], face.u_gas) / balance.length
                orifice = abs(face.u_gas) < state.pigs[out.pig].slip
                force -= friction * face.u_gas
                resistance += 2.0 * friction if orifice else friction
            inverse = 1.0 / (gas + balance.holdup * (liquid - gas) + resistance)
            out.gas = out.liquid = face.u_gas + force * inverse
            out.gas_response = out.liquid_response = inverse / balance.length
