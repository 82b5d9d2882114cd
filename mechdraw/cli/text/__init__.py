"""Typed results as plain text."""
