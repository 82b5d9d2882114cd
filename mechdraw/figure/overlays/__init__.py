"""What can be drawn over a mechanism. `base` says what an overlay is, and `registry` lists them all."""
