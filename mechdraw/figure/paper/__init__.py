"""Shapes, lettering and labels, in millimetres of paper."""
