"""Private. Mixtures under a cubic equation of state."""
