"""Private. Black oil, by correlations."""
