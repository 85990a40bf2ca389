"""Private. The keys that ask for analyses."""
