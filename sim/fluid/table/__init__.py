"""Private. The pressure-temperature table that every model fills and every solver reads."""
