"""Measured and exact cases: how each is read, built and run."""
