"""Draws the mechanism itself."""
