"""What can be drawn over a mechanism: poles, constructions, curves and forces."""
