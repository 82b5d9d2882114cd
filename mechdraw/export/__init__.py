"""One writer for each figure format."""
