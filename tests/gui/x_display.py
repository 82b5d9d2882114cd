"""A display of a test's own: Xvfb with a window manager, worked by xdotool."""

import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from mechdraw.gui.system_libraries import missing_libraries, pyside_folder

PROGRAMS = ("Xvfb", "openbox", "xdotool", "setxkbmap")
IS_AVAILABLE = (
    sys.platform == "linux" and all(map(shutil.which, PROGRAMS)) and not missing_libraries("xcb", pyside_folder())
)
ROOT = Path(__file__).parents[2]
# A click focuses, and nothing else: the usual settings have a menu that starts other programs.
_OPENBOX = """<openbox_config xmlns="http://openbox.org/3.4/rc">
<mouse><context name="Client">
<mousebind button="Left" action="Press"><action name="Focus"/><action name="Raise"/></mousebind>
</context></mouse>
</openbox_config>"""


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextmanager
def x_display(folder):
    """The environment for programs on that display. Their home is in `folder`."""
    quiet = {"stderr": subprocess.DEVNULL}
    with ExitStack() as stack:
        command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1366x768x24", "-nolisten", "tcp", "-noreset"]
        server = stack.enter_context(running(command, stdout=subprocess.PIPE, text=True, **quiet))
        variables = {name: value for name, value in os.environ.items() if not name.startswith(("XDG_", "WAYLAND"))}
        variables |= {
            "DISPLAY": f":{int(server.stdout.readline())}",
            "QT_QPA_PLATFORM": "xcb",
            "DBUS_SESSION_BUS_ADDRESS": "disabled:",
            "HOME": str(folder),
            "LC_ALL": "C.UTF-8",
            "OPENBLAS_NUM_THREADS": "1",
            "PYTHONPATH": str(ROOT),
        }
        (folder / "openbox.xml").write_text(_OPENBOX)
        command = ["openbox", "--sm-disable", "--config-file", str(folder / "openbox.xml")]
        manager = stack.enter_context(running(command, env=variables, **quiet))
        while subprocess.run(["xdotool", "get_num_desktops"], env=variables, capture_output=True).returncode:
            assert manager.poll() is None, "openbox did not start"
            time.sleep(0.05)
        yield variables
