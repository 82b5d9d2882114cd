"""Places the drivers' end stops about the drawn pose."""

import math
from dataclasses import replace

from mechdraw.base.errors import MechanismError, Part
from mechdraw.base.translation import tr
from mechdraw.base.units import figures
from mechdraw.geometry.pose import Drive, Pose, Stops
from mechdraw.model.elements.stops import ANGLE_SLACK, between_stops
from mechdraw.model.mechanism import place_name

_MOST_SIZES_APART = 100


def with_stops(drawn: Pose) -> Pose:
    """Raises if a driver is drawn outside its stops."""
    if not any(driver.limits for driver in drawn.mechanism.drivers):
        return drawn
    drives = []
    for index in range(len(drawn.drives)):
        try:
            drives.append(_stopped(drawn, index))
        except MechanismError as error:
            raise error.within(place_name(Part("drivers", index)), [Part("drivers", index)]) from None
    return replace(drawn, drives=tuple(drives))


def _stopped(drawn: Pose, index: int) -> Drive:
    drive, stops = drawn.drives[index], drawn.mechanism.drivers[index].stops(drawn.mechanism)
    if stops is None:
        return drive
    low, high = stops
    start = between_stops(drawn.driver_angle(drive), low, high) if drive.rotary else 0.0
    slack = ANGLE_SLACK if drive.rotary else 1e-9 * drawn.size
    if not low - slack <= start <= high + slack:
        raise _outside(drawn, drive, start, stops)
    if not drive.rotary and high - low > _MOST_SIZES_APART * drawn.size:
        raise MechanismError(tr("end stops are at most {most} sizes of the mechanism apart", most=_MOST_SIZES_APART))
    if high - low < 1e-6 * drawn.drive_units[index]:
        raise MechanismError(tr("its end stops are too close together to leave any motion"))
    return replace(drive, stops=Stops(min(low, start), max(high, start), start))


def _outside(drawn: Pose, drive: Drive, start: float, stops: tuple[float, float]) -> MechanismError:
    position, low, high = (position_words(drawn, drive, own) for own in (start, *stops))
    message = tr(
        "it is drawn at {position}, outside its end stops at {low} and {high}", position=position, low=low, high=high
    )
    if not drive.rotary:
        message += "; " + tr("a slider's stops are counted from the drawn pose, so 0 lies between them")
    return MechanismError(message)


def position_words(drawn: Pose, drive: Drive, position: float, digits: int = 7) -> str:
    if drive.rotary:
        return f"{figures(round(math.degrees(position), 4), digits)}°"
    position = round(position / drawn.size, 9) * drawn.size
    return f"{figures(position / drawn.mechanism.scope.metres, digits)} {drawn.mechanism.units}"
