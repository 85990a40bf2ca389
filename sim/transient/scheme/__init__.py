"""Private. One time step, stage by stage."""
