"""Whether VTK can draw here. Where it cannot it kills its process, so a child process tries first."""

from __future__ import annotations

import os
import subprocess
import sys
from functools import cache

from warpbeam.sections.common.errors import InputError

OPENGL_TEST = """
import vtkmodules.vtkRenderingOpenGL2
from vtkmodules.vtkRenderingCore import vtkRenderer, vtkRenderWindow
window = vtkRenderWindow()
window.SetOffScreenRendering(True)
window.SetSize(8, 8)
window.AddRenderer(vtkRenderer())
window.Render()
print(window.GetClassName() if window.SupportsOpenGL() else "")
"""
SETTINGS = ("DISPLAY", "VTK_DEFAULT_OPENGL_WINDOW")
TIMEOUT_SECONDS = 120
INSTEAD = "--png, --gif and --report need no display"


class NoGraphics(InputError):
    """This machine cannot render, or cannot open a window."""

    default_code = "no-graphics"


def require(*, window: bool = False) -> None:
    """Raises NoGraphics unless VTK can draw, on the screen if a `window` is wanted."""
    if window and sys.platform not in ("win32", "darwin") and not os.environ.get("DISPLAY"):
        raise NoGraphics(
            "there is no display to open a window on (DISPLAY is not set)",
            f"run it on a desktop, or connect with `ssh -X`. {INSTEAD}",
        )
    backend = _backend(tuple(os.environ.get(name) for name in SETTINGS), _remedy())
    if window and ("EGL" in backend or "OSOpenGL" in backend):
        raise NoGraphics(
            f"no OpenGL window opens on the display {os.environ.get('DISPLAY', '')!r}",
            f"check that it is running and has OpenGL (`apt install libgl1`). {INSTEAD}",
        )


@cache
def _backend(settings: tuple[str | None, ...], remedy: str) -> str:
    """VTK's class of window under these settings. A failure is not cached, so installing a driver helps."""
    try:
        # -P keeps the user's own scripts, in the current folder, from standing in for modules.
        child = subprocess.run(
            [sys.executable, "-P", "-c", OPENGL_TEST],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=TIMEOUT_SECONDS,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        reason = "it timed out" if isinstance(error, subprocess.TimeoutExpired) else error.strerror
        raise NoGraphics(f"the test of OpenGL did not finish ({reason})", "try again") from None
    if child.returncode == 0 and child.stdout.split():
        return child.stdout.split()[-1]
    last = child.stderr.strip().rpartition("\n")[2]
    if last.startswith("ModuleNotFoundError"):
        raise NoGraphics("VTK is missing", "install it with `pip install pyvista`")
    raise NoGraphics("no OpenGL works here", remedy)


def _remedy() -> str:
    if sys.platform == "win32":
        return "install the driver of the graphics card"
    if sys.platform == "darwin":
        return "run it while logged in at the desktop"
    return "install it with `apt install libgl1` or `dnf install mesa-libGL`"
