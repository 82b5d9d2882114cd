"""Tells two fingers on a touchpad, which pan, from a mouse wheel, which zooms."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication, QInputDevice, QWheelEvent

NOTCH = 120  # of a wheel, in Qt's eighths of a degree
_ONE_GESTURE = 200  # ms between two events, at the most


class Scrolling:
    def __init__(self) -> None:
        self._last_fingers: int | None = None

    def is_by_fingers(self, event: QWheelEvent) -> bool:
        if event.phase() != Qt.ScrollPhase.NoScrollPhase:
            return True
        # Under Wayland, Qt calls every mouse a touchpad (QTBUG-112432); but there real fingers always have a phase.
        is_touchpad = event.deviceType() == QInputDevice.DeviceType.TouchPad
        if not is_touchpad or QGuiApplication.platformName().startswith("wayland"):
            return False
        delta = event.angleDelta()
        is_notch = not delta.isNull() and delta.x() % NOTCH == 0 and delta.y() % NOTCH == 0
        # Fingers may happen to move by a whole notch in the middle of a gesture.
        goes_on = self._last_fingers is not None and 0 < event.timestamp() - self._last_fingers < _ONE_GESTURE
        if is_notch and not goes_on:
            return False
        self._last_fingers = event.timestamp()
        return True
