"""What a result remembers of its making, so that its report can carry the model and the command."""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from warpbeam.fem.model import Structure
from warpbeam.files.parsing import file_references
from warpbeam.files.parsing.encodings import read_bytes
from warpbeam.files.parsing.plain_values import plain_copy
from warpbeam.files.problems import Source
from warpbeam.files.writing import to_toml
from warpbeam.sections.common.errors import InputError

MOST_BYTES = 5_000_000
"""Of a mesh, a table or a drawing that a report carries."""
UNNAMED = "model.toml"

Files = Mapping[str, bytes | None]
"""By their paths from a common folder, the model file first. None is a file that could not be kept."""


@dataclass(frozen=True)
class Origin:
    files: Files
    command: tuple[str, ...]
    """The name of the command and its flags, without the model file."""
    structure: Structure
    """With the loads of every case, as they were typed."""
    project: Mapping[str, str]


def model_files(data: dict[str, Any], source: Source, folder: Path | None, named: Sequence[Path]) -> Files:
    """The bytes of a model's file, and of those that it has `named`. A model made in code is written out."""
    home = Path(os.path.realpath(folder)) if folder else Path()
    if source.text:
        name, content = Path(source.name).name, source.content or source.text.encode(errors="replace")
    else:
        data = plain_copy(data)
        file_references.rewrite(data, lambda path: _relative(file_references.resolved(path, home), home))
        name, content = UNNAMED, to_toml(data).encode(errors="replace")
    if not named:
        return {name: content}
    root = Path(os.path.commonpath([home, *(path for path in named if path.drive == home.drive)]))
    return {_relative(home / name, root): content} | {_relative(path, root): _kept(path) for path in named}


def _relative(path: Path, folder: Path) -> str:
    return Path(os.path.relpath(path, folder)).as_posix() if path.drive == folder.drive else path.name


def _kept(path: Path) -> bytes | None:
    try:
        return read_bytes(path, MOST_BYTES)
    except InputError:
        return None


def command(name: str, **flags: Any) -> tuple[str, ...]:
    """The words of a command. A flag that is None or False is left out. A list is several values."""
    words = [name]
    for key, value in flags.items():
        flag = f"--{key.replace('_', '-')}"
        if isinstance(value, list | tuple):
            words += [flag, *map(str, value)]
        elif value is True:
            words.append(flag)
        elif value is not None and value is not False:
            words += [f"{flag}={value}"] if str(value).startswith("-") else [flag, str(value)]
    return tuple(words)


def report_command(origins: Sequence[Origin]) -> str:
    """The line that makes a report of these analyses again."""
    model = next(iter(origins[0].files))
    words = [
        "./" * model.startswith("-") + model,
        "report.html",
        *(shlex.join(one.command) for one in origins),
    ]
    return " ".join(["warpbeam report", *map(_quoted, words)])


def _quoted(word: str) -> str:
    """Double quotes where they are enough, since the shells of Windows know them too."""
    return (
        f'"{word}"'
        if shlex.quote(word) != word and re.fullmatch(r"[\w .,+=/()'-]+", word)
        else shlex.quote(word)
    )
