"""The fast way to a linkage's motion: its Assur groups, solved one after another."""
