"""Private. Tables of numbers, from CSV and xlsx files."""
