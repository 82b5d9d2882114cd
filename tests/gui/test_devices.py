"""Other keyboards, mice and platforms."""

import sys

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QInputDevice, QKeyEvent, QKeySequence, QPointingDevice, QWheelEvent
from PySide6.QtWidgets import QApplication

from mechdraw.gui import menus
from tests.gui.user import NO_BUTTON, PLAIN

CTRL, SHIFT = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.ShiftModifier
CZECH = dict(zip("1234567890", "+ěščřžýáíé", strict=True))
OVERLAYS = {"1": "poles", "2": "rotated", "3": "decomposition", "4": "polygon", "5": "acceleration"}
on_x11_codes = pytest.mark.skipif(sys.platform != "linux", reason="the key codes are those of X11 and Wayland")


def strike(user, code, character, modifiers=PLAIN):
    """As the platform sends it: first offered as a shortcut's override, and then pressed."""
    for kind in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress):
        event = QKeyEvent(kind, ord(character.upper()), modifiers, code, 0, 0, character)
        QApplication.sendEvent(QApplication.focusWidget(), event)
        assert event.isAccepted()
    user.wait()


def digit_code(digit):
    return 10 + "1234567890".index(digit)


@on_x11_codes
@pytest.mark.parametrize("has_shift", [False, True])
def test_ctrl_and_a_digit_on_a_czech_keyboard(user, has_shift):
    user.open("example:slider-crank")
    zoom = user.canvas.view.zoom
    user.key("Ctrl+-")
    # Qt itself takes a made-up Ctrl++ for a shortcut; test_real_display.py presses the real key.
    for digit in "012345" if has_shift else "02345":
        before = set(user.mechanism.figure.show)
        strike(user, digit_code(digit), *((digit, CTRL | SHIFT) if has_shift else (CZECH[digit], CTRL)))
        if digit == "0":
            assert user.canvas.view.zoom == pytest.approx(zoom)
        else:
            assert OVERLAYS[digit] in before ^ set(user.mechanism.figure.show)
        user.press(user.workspace.properties.fields["Title"])  # the others are pressed with the focus in a field
    assert user.workspace.properties.fields["Title"].text() == user.mechanism.title == "Slider-crank"


@on_x11_codes
def test_tools_and_names_on_a_russian_keyboard(user):
    for code, letter, tool in ((41, "а", "pivot"), (56, "и", "cord"), (46, "д", "link")):
        strike(user, code, letter)
        assert user.canvas.tool.name == tool
    user.click(0)
    user.point_at(80)
    strike(user, 46, "д")
    user.type(" = 15")
    assert user.mechanism.parameters == {"д": "15 mm"}
    strike(user, 52, "я", CTRL)
    assert not user.mechanism.points


@on_x11_codes
def test_a_latin_letter_counts_wherever_its_key_is(user):
    strike(user, 29, "z")  # where a US keyboard has Y
    assert user.canvas.tool.name == "spring"


@pytest.fixture(scope="module")
def touchpad(qapp):
    kinds = QInputDevice.DeviceType.TouchPad, QPointingDevice.PointerType.Finger, QInputDevice.Capability.Scroll
    return QPointingDevice("touchpad", 77, *kinds, 2, 3, parent=qapp)


@pytest.mark.parametrize(
    ("platform", "angle", "phase", "zooms"),
    [
        ("wayland", 120, Qt.ScrollPhase.NoScrollPhase, True),
        ("wayland", 30, Qt.ScrollPhase.NoScrollPhase, True),  # a wheel with fine steps
        ("wayland", 120, Qt.ScrollPhase.ScrollUpdate, False),
        ("xcb", -240, Qt.ScrollPhase.NoScrollPhase, True),
        ("xcb", 21, Qt.ScrollPhase.NoScrollPhase, False),
    ],
)
def test_a_wheel_zooms_though_qt_calls_it_a_touchpad(user, touchpad, monkeypatch, platform, angle, phase, zooms):
    monkeypatch.setattr("mechdraw.gui.canvas.scrolling.QGuiApplication.platformName", lambda: platform)
    user.open("example:four-bar")
    zoom, at = user.canvas.view.zoom, user.pixel("C")
    place, source = QPointF(at.real, at.imag), Qt.MouseEventSource.MouseEventNotSynthesized
    event = QWheelEvent(place, place, QPoint(), QPoint(0, angle), NO_BUTTON, PLAIN, phase, False, source, touchpad)
    QApplication.sendEvent(user.canvas, event)
    expected = (zoom * 1.2 ** (angle / 120), at) if zooms else (zoom, at + 1j * angle / 3)
    assert (user.canvas.view.zoom, user.pixel("C")) == pytest.approx(expected)


# Qt writes Cmd as Ctrl, and the Control key as Meta.
RESERVED_BY_MACOS = ["Ctrl+H", "Ctrl+Alt+H", "Ctrl+Alt+M", "Ctrl+,", "Ctrl+`", "Ctrl+Space", "Ctrl+Tab", "Ctrl+Alt+D"]
RESERVED_BY_MACOS += ["Ctrl+Shift+Q", "Ctrl+Shift+3", "Ctrl+Shift+4", "Ctrl+Shift+5", "Ctrl+Meta+F", "Ctrl+Shift+/"]


@pytest.fixture
def mac(monkeypatch):
    monkeypatch.setattr(menus, "_is_mac", lambda: True)


def test_cmd_m_minimises_on_macos_and_no_reserved_key_is_taken(mac, user):
    user.open("example:four-bar")
    before = user.points
    user.key("Ctrl+Shift+L")
    assert user.points["D"] - user.points["A"] == pytest.approx(before["A"] - before["D"])
    mirrored = user.mechanism
    user.key("Ctrl+M")
    assert user.window.isMinimized() and user.mechanism is mirrored
    taken = [keys for action in user.workspace.menus.actions.values() for keys in action.shortcuts()]
    assert not [keys for keys in RESERVED_BY_MACOS if QKeySequence(keys) in taken]
    assert len(taken) == len({keys.toString() for keys in taken})
