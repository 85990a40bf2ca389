"""Private. The published flow methods, each named for its authors, and the parts that they share."""
