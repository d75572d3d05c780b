"""The command of this tree and that of the first release, each in a process of its own."""

from __future__ import annotations

import compileall
import io
import os
import subprocess
import sys
import zipfile
from importlib import import_module
from pathlib import Path

FIRST_RELEASE = "c6efbb9"
"""The commit of release 1.0.0."""
INNER_LAYERS = ("fem", "sections", "verification")


def output(*command: str | Path, **environment: str) -> str:
    """What a command prints."""
    return subprocess.run(
        command, check=True, stdout=subprocess.PIPE, encoding="utf-8", env=os.environ | environment
    ).stdout


def compile_this_tree() -> None:
    """pip compiles what it installs, SciPy included, but not an editable install."""
    for package in ("warpbeam", *(f"warpbeam.{layer}" for layer in INNER_LAYERS)):
        compileall.compile_dir(import_module(package).__path__[0], quiet=1)


def unpack_first_release(folder: Path) -> None:
    """Put the first release into the folder as a compiled package, from the history of this repository."""
    command = ("git", "archive", "--format=zip", FIRST_RELEASE, "app", *INNER_LAYERS)
    try:
        archive = subprocess.run(command, check=True, capture_output=True, cwd=Path(__file__).parents[1])
    except (OSError, subprocess.CalledProcessError):
        raise RuntimeError("the first release needs git, and a clone with its whole history") from None
    zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
    package = (folder / "app").rename(folder / "warpbeam")
    for layer in INNER_LAYERS:
        (folder / layer).rename(package / layer)
    compileall.compile_dir(package, quiet=1)


def this_tree(*arguments: str | Path) -> str:
    """What `warpbeam` prints for these arguments."""
    return output(sys.executable, "-P", "-m", "warpbeam", *arguments)


def first_release(folder: Path, *arguments: str | Path) -> str:
    """What the first release prints, once it is unpacked in the folder."""
    return output(sys.executable, "-P", "-m", "warpbeam", *arguments, PYTHONPATH=str(folder))
