"""The kinds of element that a mechanism is made of. Each declares its fields once."""
