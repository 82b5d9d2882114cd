"""The mathematics that a user writes between dollar signs: its tree, its vocabulary and its parser."""
