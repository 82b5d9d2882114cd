"""Where everything is at one instant. Nothing here knows the velocity solution."""
