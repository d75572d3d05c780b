"""The model's files, inside the page, and the command that runs them again."""

from __future__ import annotations

import base64
import hashlib
import io
import zipfile
from collections.abc import Sequence
from pathlib import PurePosixPath

from warpbeam.report.origin import MOST_BYTES, Files, Origin, report_command
from warpbeam.report.parts.markup import Chapter, Html, chapter, note, table, tag
from warpbeam.report.parts.quantities import numerals, texts
from warpbeam.report.version import VERSION


def model_file_chapter(origins: Sequence[Origin]) -> Chapter:
    if not origins:
        return chapter(
            "Model file", note("This result does not hold its model. Solve it again to include it.")
        )
    files, kept = origins[0].files, _kept(origins[0].files)
    digests = (hashlib.sha256(kept[name]).hexdigest() if name in kept else "not included" for name in files)
    sizes = (f"{len(kept[name]):,}" if name in kept else "" for name in files)
    limit = f"A file is not included if it is larger than {MOST_BYTES // 10**6} MB or could not be read."
    content = [
        tag(
            "p",
            tag("span", _link(kept), ".", class_="screen"),
            tag("span", "The HTML file of this report holds the model, byte for byte.", class_="print"),
            f" With warpbeam {VERSION}, this command repeats every analysis:",
        ),
        tag("pre", report_command(origins)),
        tag(
            "div",
            table(texts("File", files), numerals("Bytes", sizes), texts("SHA-256", digests)),
            class_="files",
        ),
        note(limit) if len(kept) < len(files) else None,
        note("Where the model names a file by its full path, change that path.") if len(files) > 1 else None,
    ]
    return chapter("Model file", tag("div", content, class_="together"))


def _kept(files: Files) -> dict[str, bytes]:
    return {name: content for name, content in files.items() if content is not None}


def _link(files: dict[str, bytes]) -> Html:
    """To the model file, or to a ZIP archive if it needs others or a folder."""
    name, content = next(iter(files.items()))
    if len(files) > 1 or "/" in name:
        with zipfile.ZipFile(stream := io.BytesIO(), "w") as archive:
            for path, own in files.items():
                archive.writestr(zipfile.ZipInfo(path), own, zipfile.ZIP_DEFLATED)
        name, content = f"{PurePosixPath(name).stem}.zip", stream.getvalue()
    address = f"data:application/octet-stream;base64,{base64.b64encode(content).decode()}"
    return tag("a", f"Save {name}", href=address, download=name)
