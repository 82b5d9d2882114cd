"""Marks answers and drawings against the exact solution, within what a pencil can do."""
