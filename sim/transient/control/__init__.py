"""Private. What events and controllers move."""
