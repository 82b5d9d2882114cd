"""The one list of overlays, from which scenes, the commands and the window's menus take them."""

from mechdraw.figure.overlays.angular_velocities import AngularVelocities
from mechdraw.figure.overlays.base import Overlay
from mechdraw.figure.overlays.constructions import (
    AccelerationPolygon,
    DecompositionTriangles,
    RotatedVelocities,
    VelocityPolygon,
)
from mechdraw.figure.overlays.curves import Centrodes, Inflection, Paths
from mechdraw.figure.overlays.dimensions import Dimensions
from mechdraw.figure.overlays.force_polygons import ForcePolygons
from mechdraw.figure.overlays.free_bodies import FreeBodies
from mechdraw.figure.overlays.lever import ZhukovskyLever
from mechdraw.figure.overlays.point_velocities import PointVelocities
from mechdraw.figure.overlays.pole_choice import AllPoles, CircleDiagram, NeededPoles
from mechdraw.figure.overlays.reactions import Reactions

# In the order of the Solve menu.
ALL_OVERLAYS: list[type[Overlay]] = [
    NeededPoles,
    RotatedVelocities,
    DecompositionTriangles,
    VelocityPolygon,
    AccelerationPolygon,
    Reactions,
    Paths,
    Dimensions,
    AllPoles,
    CircleDiagram,
    PointVelocities,
    AngularVelocities,
    Centrodes,
    Inflection,
    FreeBodies,
    ForcePolygons,
    ZhukovskyLever,
]


def overlay_named(name: str) -> type[Overlay]:
    return next(kind for kind in ALL_OVERLAYS if kind.name == name)


def names_following(setting: str) -> list[str]:
    """Of the overlays on which one of the user's choices acts."""
    kinds = sorted(ALL_OVERLAYS, key=lambda kind: kind.topic.reading_order)
    return [kind.name for kind in kinds if setting in kind.settings]
