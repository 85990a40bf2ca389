"""Private. The states that a transient starts from."""
