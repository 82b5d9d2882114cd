"""The .mech format and tables, in and out."""
