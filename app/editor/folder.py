"""The folder that the editor was started for: its model files, and the unsaved work on them.

Unsaved work is a hidden file beside its model, so that it outlasts the page, the server and its address.
"""

from __future__ import annotations

import contextlib
import hashlib
import itertools
import json
import os
import re
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from warpbeam.editor.fields import Json, listed
from warpbeam.files import input_limits
from warpbeam.files.atomic_write import replacing
from warpbeam.files.parsing.encodings import ENCODING_WARNING, decode, encode_like, read_bytes
from warpbeam.files.parsing.file_references import confined_to, resolved
from warpbeam.files.parsing.other_formats import other_format
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import shown

SUFFIXES = (".toml", ".json")
MOST_LISTED, MOST_FOLDERS, DEEPEST = 200, 200, 2
"""The list of models stays quick in a home folder."""
HEAD_BYTES = 20_000
"""So much of a file is searched for its title, and for the signs of a model."""
_DRAFT = re.compile(r"\.(.+)\.unsaved")
_MODEL_TABLE = re.compile(r'(?im)(^[ \t\[]*|")(materials|sections|members|supports) *["\].=]')
_TITLE = re.compile(r'(?m)^\W*title"?\s*[=:]\s*(?:"([^"\\\n]*)"|\'([^\'\n]*)\')')


class Draft(NamedTuple):
    text: str
    stamp: str | None
    """That of the file when the work began."""


class Folder:
    """A `file` is a path from the folder. A stamp is the digest of a file's bytes, or None for no file."""

    def __init__(self, root: Path) -> None:
        self.root = Path(os.path.realpath(root))
        self._writing = threading.Lock()

    def path(self, file: str) -> Path:
        """The model file of this name, which need not exist, or an InputError."""
        try:
            with confined_to(self.root):
                path = resolved(file, self.root) if file.isprintable() else None
            if (
                path is None or path.suffix.lower() not in SUFFIXES
            ):  # A link may lead to another kind of file.
                remedy = "end it with .toml or .json"
                raise other_format(file) or InputError(
                    "it is no name of a model file", remedy, code="bad-argument"
                )
        except InputError as error:
            raise error.about(shown(file, 200)) from None
        return path

    def name(self, path: Path) -> str:
        return path.relative_to(self.root).as_posix()

    def free_name(self, stem: str) -> str:
        """A name that neither a file nor unsaved work has."""
        paths = (self.path(f"{stem}-{n}.toml" if n > 1 else f"{stem}.toml") for n in itertools.count(1))
        return self.name(next(path for path in paths if not (os.path.exists(path) or _read_draft(path))))

    def open(self, file: str) -> Json:
        """The text to go on with, which is the unsaved work if there is any, and that on disk."""
        path = self.path(file)
        try:
            content = _content(path)
            saved, is_uncertain = (None, False) if content is None else decode(content)
        except InputError as error:
            raise error.about(shown(file, 200)) from None
        draft = _read_draft(path)
        if not draft or draft.text == saved:
            draft = None
        text, stamp = draft or (saved or "", _stamp(content))
        return {
            "file": self.name(path),
            "text": text,
            "saved": saved,
            "stamp": stamp,
            "recovered": bool(draft),
            "diagnostics": listed([ENCODING_WARNING] if is_uncertain else []),
        }

    def keep(self, file: str, text: str, stamp: str | None) -> None:
        """Stores unsaved work, or drops it if the text is that of the file."""
        path = self.path(file)
        with self._writing:
            if text == _text_on_disk(path):
                self.discard(file)
            elif _read_draft(path) != (text, stamp):
                if (draft := _draft_path(path)).is_symlink():
                    draft.unlink()
                with replacing(draft) as temporary:
                    temporary.chmod(0o600)  # The model may be private too.
                    temporary.write_text(json.dumps({"text": text, "stamp": stamp}), encoding="ascii")

    def discard(self, file: str) -> None:
        with contextlib.suppress(OSError):
            _draft_path(self.path(file)).unlink()

    def save(self, file: str, text: str, stamp: str | None, replace: bool) -> str | None:
        """Writes the file in the encoding that it has, and gives its new stamp.

        Without `replace`, it refuses if the file on disk is not the one that `stamp` stands for.
        """
        path = self.path(file)
        with self._writing:
            earlier = _content(path)
            content = encode_like(text, earlier or b"")
            if not replace and earlier not in (None, content) and _stamp(earlier) != stamp:
                raise _conflict(file, is_known=stamp is not None)
            with replacing(path) as temporary, temporary.open("wb") as stream:
                stream.write(content)
                stream.flush()
                os.fsync(stream.fileno())  # The unsaved work, the only other copy, goes next.
            self.discard(file)
        return _stamp(content)

    def listing(self) -> list[Json]:
        """The models in the folder and just below it: those with unsaved work, then the newest."""
        entries = [entry for path in dict.fromkeys(self._candidates()) if (entry := self._entry(path))]
        return sorted(entries, key=lambda entry: (not entry["draft"], -entry["modified"]))[:MOST_LISTED]

    def _candidates(self) -> Iterator[Path]:
        for parent, folders, names in itertools.islice(os.walk(self.root), MOST_FOLDERS):
            is_deepest = len(Path(parent).parts) - len(self.root.parts) >= DEEPEST
            folders[:] = sorted(name for name in folders if not (is_deepest or name.startswith(".")))
            for name in names:
                name = draft[1] if (draft := _DRAFT.fullmatch(name)) else name
                if name.lower().endswith(SUFFIXES) and not name.startswith("."):
                    with contextlib.suppress(InputError):
                        yield self.path(self.name(Path(parent, name)))

    def _entry(self, path: Path) -> Json | None:
        with contextlib.suppress(OSError):
            if draft := _read_draft(path):
                head, source = draft.text[:HEAD_BYTES], _draft_path(path)
            elif path.is_file():
                with path.open("rb") as stream:
                    head, source = stream.read(HEAD_BYTES).replace(b"\0", b"").decode(errors="replace"), path
            else:
                return None
            is_result = path.suffix == ".json" and '"diagnostics":' in head
            if draft or (_MODEL_TABLE.search(head) and not is_result):
                found, modified = _TITLE.search(head), source.stat().st_mtime
                title = found[1] or found[2] or "" if found else ""
                return {"file": self.name(path), "title": title, "modified": modified, "draft": bool(draft)}
        return None


def _conflict(file: str, is_known: bool) -> InputError:
    remedy = "replace it, or save under another name"
    if is_known:
        return InputError(
            f"{shown(file, 200)} has changed on disk since it was opened", remedy, code="file-changed"
        )
    return InputError(f"{shown(file, 200)} already exists", remedy, code="file-exists")


def _content(path: Path) -> bytes | None:
    if not os.path.exists(path):
        return None
    if not path.is_file():  # Reading a pipe would never end.
        raise InputError("it is a folder or a device", "give the name of a file", code="unreadable-file")
    return read_bytes(path, input_limits.FILE_BYTES)


def _text_on_disk(path: Path) -> str | None:
    """Empty if there is no file, and None if it cannot be read."""
    try:
        return decode(_content(path) or b"")[0]
    except InputError:
        return None


def _stamp(content: bytes | None) -> str | None:
    return None if content is None else hashlib.sha256(content).hexdigest()


def _draft_path(path: Path) -> Path:
    return path.with_name(f".{path.name}.unsaved")


def _read_draft(path: Path) -> Draft | None:
    stored = _draft_path(path)
    with contextlib.suppress(OSError, ValueError, TypeError):
        if stored.is_file() and not stored.is_symlink():
            draft = Draft(**json.loads(stored.read_bytes()))
            return draft if isinstance(draft.text, str) else None
    return None
