"""Private. The fluid models."""
