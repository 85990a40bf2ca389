"""Private. Independent jobs, on this machine or a cluster."""
