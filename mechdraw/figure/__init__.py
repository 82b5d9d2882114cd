"""Symbols, arrows, labels and page layout, as plain shapes in paper millimetres."""
