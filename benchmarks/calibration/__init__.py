"""Fits the default method's constants to every rig at once, and scores the fit on rigs that it has not seen."""
