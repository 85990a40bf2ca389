"""Private. Newton's method over the network."""
