"""The drawing area, with its mouse and keys."""
