"""Tells whether a window can open. Qt aborts the process when it cannot, so this runs before Qt loads."""

import ctypes
import os
import socket
import sys
import threading

from mechdraw.base.translation import tr, translatable
from mechdraw.gui import system_libraries

# Long enough for a forwarded display, or an Xwayland that starts on demand.
ANSWER_SECONDS = 10.0

_WITHOUT_A_DISPLAY = translatable("The commands solve, construct, sweep and export work without a display.")


def display_problem() -> str | None:
    """None if a window can open, otherwise a message that says why not and what to do."""
    if sys.platform != "linux":
        return None
    platforms = qt_platforms()
    if not platforms:
        cause = tr("There is no display to open a window on: neither DISPLAY nor WAYLAND_DISPLAY is set.")
        return f"{cause}\n{tr(_WITHOUT_A_DISPLAY)}"
    pyside = system_libraries.pyside_folder()
    unreachable: list[str] = []
    incomplete: list[str] = []
    for name in platforms:
        if problem := _server_problem(name):
            unreachable.append(problem)
        elif missing := system_libraries.missing_libraries(name, pyside):
            incomplete.append(system_libraries.missing_libraries_message(missing))
        else:
            return None
    return incomplete[0] if incomplete else "\n".join([*unreachable, tr(_WITHOUT_A_DISPLAY)])


def qt_platforms() -> list[str]:
    """The platform plugins that Qt will try on Linux, in its order; none if there is no display."""
    # The variable is a list, and each entry may carry options: "wayland;vnc:size=800x600".
    entries = os.environ.get("QT_QPA_PLATFORM", "").lower().split(";")
    if chosen := [entry.partition(":")[0] for entry in entries if entry]:
        return chosen
    platforms = []
    if os.environ.get("WAYLAND_DISPLAY") or os.environ.get("XDG_SESSION_TYPE") == "wayland":
        platforms.append("wayland")
    if os.environ.get("DISPLAY"):
        platforms.append("xcb")
    return platforms


def _server_problem(qt_platform: str) -> str | None:
    if qt_platform == "xcb":
        display = os.environ.get("DISPLAY")
        if not display:
            return tr("There is no display: QT_QPA_PLATFORM asks for X11, but DISPLAY is not set.")
        if not _x_server_answers(display):
            return tr(
                "DISPLAY is {display}, but no X server answers there, or it does not let this user in.", display=display
            )
    elif qt_platform.startswith("wayland") and "WAYLAND_SOCKET" not in os.environ:
        name = os.environ.get("WAYLAND_DISPLAY") or "wayland-0"
        path = os.path.join(os.environ.get("XDG_RUNTIME_DIR", ""), name)
        if not _socket_answers(path):
            return tr("No Wayland compositor answers at {path}.", path=path)
    return None


def _x_server_answers(display: str) -> bool:
    """Connects through libxcb as Qt will, so that every form of address and the authorisation count."""
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # The library check reports this.
    xcb.xcb_connect.argtypes = [ctypes.c_char_p, ctypes.c_void_p]
    xcb.xcb_connect.restype = ctypes.c_void_p
    xcb.xcb_connection_has_error.argtypes = [ctypes.c_void_p]
    connected = threading.Event()

    def connect() -> None:
        # Left open: a bare X server resets when its last client leaves, just as Qt would be connecting.
        connection = xcb.xcb_connect(os.fsencode(display), None)
        if not xcb.xcb_connection_has_error(connection):
            connected.set()

    # libxcb has no time limit of its own.
    attempt = threading.Thread(target=connect, daemon=True)
    attempt.start()
    attempt.join(ANSWER_SECONDS)
    return connected.is_set()


def _socket_answers(path: str) -> bool:
    if sys.platform == "win32":
        return False
    with socket.socket(socket.AF_UNIX) as client:
        client.settimeout(ANSWER_SECONDS)
        try:
            client.connect(path)
        except OSError:
            return False
    return True
