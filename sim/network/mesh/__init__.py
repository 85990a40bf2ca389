"""Private. The network as flat arrays of cells and branches."""
