"""Each edit makes a new mechanism from an old one. None solves the dimensions."""
