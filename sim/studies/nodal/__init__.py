"""Private. Nodal analysis."""
