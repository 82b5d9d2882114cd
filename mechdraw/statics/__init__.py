"""Equilibrium with friction: reactions, efforts, efficiency and self-locking."""
