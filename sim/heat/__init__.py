"""Private. Heat flow from the bore to the surroundings."""
