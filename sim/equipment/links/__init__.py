"""Private. Devices: links with no length."""
