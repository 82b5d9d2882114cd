"""Ruler constructions. They see the pose and the drivers' speeds, never the velocity solution."""
