"""The .mech format, in and out."""
