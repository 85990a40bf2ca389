"""Private. Hydrodynamic slugs."""
