"""The other files that a model names: its mesh, its CSV tables and the drawings of its sections."""

from __future__ import annotations

import contextlib
import os
from collections.abc import Callable, Iterable, Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from warpbeam.sections.common.errors import InputError

_confinement: ContextVar[Path | None] = ContextVar("confinement", default=None)


@contextlib.contextmanager
def confined_to(folder: Path) -> Iterator[None]:
    """Within this block, `resolved` refuses a path that leads out of `folder`, also through a link."""
    token = _confinement.set(Path(os.path.realpath(folder)))
    try:
        yield
    finally:
        _confinement.reset(token)


def resolved(written: str, folder: Path) -> Path:
    """The file that a model in `folder` means by this path, whichever system it was written on."""
    named = folder / os.path.expanduser(written.replace("\\", "/"))
    allowed = _confinement.get()
    # Windows would contact another computer merely to resolve a path to it, so the drive is compared first.
    if allowed is None or named.drive.lower() == allowed.drive.lower():
        path = Path(os.path.realpath(named))
        if allowed is None or path.is_relative_to(allowed):
            return path
    raise InputError(
        "this file is outside the folder that the editor was started for",
        "copy it into that folder, or start the editor in a folder that holds both",
        code="outside-folder",
    )


def first_existing(written: str, folders: Iterable[Path]) -> Path | None:
    """The file that this path leads to from the first of `folders` from which it leads to one."""
    refusal = None
    for folder in folders:
        try:
            if os.path.isfile(path := resolved(written, folder)):
                return path
        except InputError as error:
            refusal = error
    if refusal:
        raise refusal
    return None


def names_files(data: dict[str, Any]) -> bool:
    return any(_references(data))


def named_files(data: dict[str, Any], folder: Path | None, opened: Callable[[], list[Path]]) -> list[Path]:
    """The files that a model names, and, unless it is incomplete, those that reading it has `opened`."""
    files = [resolved(str(table[key]), folder or Path.cwd()) for table, key in _references(data)]
    if files:
        with contextlib.suppress(InputError):
            files += opened()
    return files


def adopt(tables: dict[str, Any], folder: Path | None) -> Path | None:
    """Rebases tables that code adds, whose paths are from the working folder, on the model's `folder`.

    Returns that folder. A model that has none takes the working folder once it names a file.
    """
    if not names_files(tables):
        return folder
    rebase(tables, Path.cwd(), folder or Path.cwd())
    return folder or Path.cwd()


def rewrite(data: dict[str, Any], new: Callable[[str], str]) -> None:
    """Puts the `new` form of each path into the tables."""
    for table, key in _references(data):
        table[key] = new(str(table[key]))


def rebase(data: dict[str, Any], folder: Path, new_folder: Path) -> None:
    """Makes the paths in the tables of a model in `folder` lead to the same files from `new_folder`."""
    rewrite(data, lambda written: moved(written, folder, new_folder))


def moved(written: str, folder: Path, new_folder: Path) -> str:
    """A path as the model must give it once it is saved in another folder."""
    if os.path.isabs(written) or new_folder.absolute() == folder:
        return written
    try:
        return Path(os.path.relpath(resolved(written, folder), new_folder.resolve())).as_posix()
    except ValueError:  # Another drive.
        return str(resolved(written, folder))


def _references(data: dict[str, Any]) -> Iterator[tuple[dict[str, Any], str]]:
    """The table and the key of each path."""
    mesh = data.get("mesh", {})
    yield from ((mesh, key) for key in ("file", "nodes", "members") if key in mesh)
    yield from ((section, "dxf") for section in data.get("sections", {}).values() if "dxf" in section)
