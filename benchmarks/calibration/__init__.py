"""Fits the default method's constants to every rig at once, and scores it on rigs left out."""
