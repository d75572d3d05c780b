"""The text of a model that is saved under another name."""

from __future__ import annotations

import contextlib
from pathlib import Path

from warpbeam.editor.text.document import Document
from warpbeam.files.parsing.file_references import moved
from warpbeam.files.parsing.toml_json import is_json, parse
from warpbeam.files.writing import to_json, to_toml
from warpbeam.sections.common.errors import InputError


def relocated(text: str, old: Path, new: Path) -> str:
    """The text for `new`: its paths lead to the same files, and it is JSON or TOML as that name says.

    A text that does not parse stays as it is, since it must be possible to save any work.
    """
    with contextlib.suppress(InputError):
        if old.parent != new.parent:
            text = _rebased(text, old, new.parent)
        if is_json(text, old.name) != (as_json := is_json("", new.name)):
            data = parse(text, old.name)[1]
            with contextlib.suppress(TypeError, AttributeError):  # A date, or JSON that is no table.
                return to_json(data) if as_json else to_toml(data)
    return text


def _rebased(text: str, old: Path, folder: Path) -> str:
    document = Document(text, old.name)
    sections = document.get(("sections",))
    keys = [("mesh", key) for key in ("file", "nodes", "members")]
    for key in [
        *keys,
        *(("sections", name, "dxf") for name in (sections if isinstance(sections, dict) else ())),
    ]:
        if isinstance(written := document.get(key), str):
            document.set(key, moved(written, old.parent, folder))
    return document.text()
