"""Keeps long work off the window's thread."""
