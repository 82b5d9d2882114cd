"""The classical methods of construction."""

from enum import StrEnum


class Method(StrEnum):
    """Each value is the method's name in a file and on the command line."""

    ROTATED = "rotated"
    DECOMPOSITION = "decomposition"
    POLYGON = "polygon"
    ACCELERATION = "acceleration"
    POLES = "poles"  # poles alone, with no arrows

    @property
    def is_polygon(self) -> bool:
        """Whether its arrows start at one origin, and not on the mechanism."""
        return self in (Method.POLYGON, Method.ACCELERATION)
