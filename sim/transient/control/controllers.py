"""Controllers, which act after every step."""

from sim._jit import inner
from sim.transient.state import State

DERIVATIVE_FILTER = 0.1  # the filter's time, over the derivative time


@inner
def run_controllers(state: State, dt: float) -> None:
    """opening = bias + K (e + integral of e dt / T_i + T_d de/dt), for the error e in a node's pressure.

    The integral stops growing while the valve is at either end (Astrom and Hagglund, 1995).
    """
    for index in range(len(state.controllers)):
        controller = state.controllers[index]
        if controller.active:
            error = state.gauges[controller.gauge].pressure - controller.setpoint
            rate = (error - controller.filtered) / (DERIVATIVE_FILTER * controller.derivative_time + dt)
            controller.filtered += rate * dt
            integral = controller.gain * error * controller.integral_rate * dt
            wanted = (
                controller.bias + integral + controller.gain * (error + controller.derivative_time * rate)
            )
            if not ((wanted > 1.0 and integral > 0.0) or (wanted < 0.0 and integral < 0.0)):
                controller.bias += integral
            setting = state.settings[controller.opening]
            setting.value = setting.start = min(max(wanted, 0.0), 1.0)
            setting.slope = 0.0
