"""Private. One law for each device and boundary, which both solvers call."""
