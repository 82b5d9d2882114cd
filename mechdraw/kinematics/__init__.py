"""Dimensions to a pose; mobility; velocity and acceleration; sweeps."""
