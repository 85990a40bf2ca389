"""Private. What a case may say, as frozen pydantic models."""
