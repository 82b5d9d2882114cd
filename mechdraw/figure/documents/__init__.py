"""Lays scenes out as pages, animations and reports."""
