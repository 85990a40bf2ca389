"""Private. Boundaries: where fluid enters and leaves."""
