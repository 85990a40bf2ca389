"""The highest mean of a rate over a set time. Unlike its highest value, this converges with the mesh."""

from sim._jit import inner
from sim.transient.monitors.records import Averages

SAMPLES = 30  # the window moves on by this fraction of its span


@inner
def accumulate(averages: Averages, start: float, end: float) -> None:
    """Take in a step over which each rate q is constant.

    The mean is (Q(t) - Q(t - span)) / span, where Q is the integral of q. The steady flow before time zero
    counts too, or a line that is shut in at once would be rated for less than it carried.
    """
    window, rates, totals, highest = averages.window[0], averages.rates, averages.totals, averages.highest
    if end == 0.0:
        for index in range(len(rates)):
            highest[index] = rates[index]
    spacing = window.span / SAMPLES
    first, last = window.next_sample, int((end - window.start) / spacing + 1.0e-6)
    sample = first
    while sample <= last:
        earlier, elapsed = averages.samples[sample % SAMPLES], window.start + sample * spacing - start
        whole = SAMPLES <= sample <= first + SAMPLES
        for index in range(len(rates)):
            total = totals[index] + rates[index] * elapsed
            if whole:
                highest[index] = max(highest[index], (total - earlier[index]) / window.span)
            earlier[index] = total
        # From here on the window lies within the step, so only the samples that later steps need are taken.
        sample = max(sample + 1, last - SAMPLES + 1) if sample == first + SAMPLES else sample + 1
    window.next_sample = sample
    for index in range(len(rates)):
        totals[index] += rates[index] * (end - start)
