"""Solves a mechanism and checks its constructions, for the window, the commands and the library alike."""
