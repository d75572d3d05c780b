"""From the bytes of a file to its text, whichever way an editor saved it."""

from __future__ import annotations

import codecs
import contextlib
import os
import re
from pathlib import Path

from warpbeam.files.spelling import nearest
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import shown

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_NOT_TEXT = ("this is not a text file in a known encoding", "save it as plain text in UTF-8")
ENCODING_WARNING = Diagnostic(
    "uncertain-encoding",
    "warning",
    "the file is not UTF-8, and its names and title may be misread as Windows-1252",
    "save it as UTF-8",
)


def read_bytes(path: Path, most: int) -> bytes:
    """The content of a file of at most `most` bytes. The message of its InputError names no file."""
    try:
        with path.open("rb") as file:
            content = bytearray()  # One read would claim the memory for `most` at once.
            while len(content) <= most and (chunk := file.read(2**20)):
                content += chunk
    except FileNotFoundError:
        siblings = os.listdir(path.parent) if os.access(path.parent, os.R_OK) else []
        near = nearest(path.name, [name for name in siblings if name != path.name])
        remedy = f"did you mean {shown(near)}?" if near else "check the name and the folder"
        raise InputError("no such file", remedy, code="unreadable-file") from None
    except (OSError, ValueError) as error:
        reason = "it is a folder" if os.path.isdir(path) else getattr(error, "strerror", None) or error
        raise InputError(
            f"cannot read the file ({reason})", "give a file that you may read", code="unreadable-file"
        ) from None
    if len(content) > most:
        raise InputError(
            f"the file is larger than the limit of {most // 10**6} MB",
            "is it the right one?",
            code="too-large",
        )
    return bytes(content)


def decode(content: bytes) -> tuple[str, str]:
    """Text with plain line ends, and the text of `ENCODING_WARNING` if its encoding is uncertain."""
    encoding = _unicode_form(content)
    try:
        text, sure = _utf8_or_western(content) if encoding == "utf-8" else (content.decode(encoding), True)
    except UnicodeDecodeError:
        raise InputError(*_NOT_TEXT, code="unreadable-file") from None
    text = text.rstrip("\x1a\0")
    if "\0" in text or text.startswith(("PK\x03\x04", "%PDF", "{\\rtf")):
        raise InputError(*_NOT_TEXT, code="unreadable-file")
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace(
        "\r", "\n"
    ), "" if sure else ENCODING_WARNING.text


def encode_like(text: str, earlier: bytes) -> bytes:
    """`text` with the encoding, the byte order mark and the usual line end of the file that it replaces.

    It becomes UTF-8 if Windows-1252 lacks one of its letters.
    """
    try:
        old = decode(earlier)[0]
    except InputError:
        return text.encode()
    if text == old:
        return earlier
    encoding = _unicode_form(earlier)
    raw = earlier.decode(encoding, "replace")
    text = text.replace("\n", max(("\n", "\r\n", "\r"), key=re.findall("\r\n?|\n", raw).count))
    if raw.startswith("\ufeff"):
        return f"\ufeff{text}".encode(encoding)
    if encoding == "utf-8" and _utf8_or_western(earlier)[0] == earlier.decode("cp1252", "replace") != raw:
        with contextlib.suppress(UnicodeError):
            if _utf8_or_western(western := text.encode("cp1252"))[0] == text:
                return western
    return text.encode(encoding)


def _unicode_form(content: bytes) -> str:
    """UTF-16 or UTF-32 where a mark or zero bytes show it, and otherwise UTF-8."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in content[:40]:
        return "utf-16-be" if content.index(0) % 2 == 0 else "utf-16-le"
    return encoding


def _utf8_or_western(content: bytes) -> tuple[str, bool]:
    """The text, and whether it is surely right. Bytes that are not UTF-8 are taken as Windows-1252."""
    text = content.decode("utf-8", "surrogateescape")
    strays = len(content) - len(text.encode("utf-8", "ignore"))
    if not strays:
        return text, True
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * strays:  # Mostly UTF-8, with a pasted letter.
        return re.sub("[\udc80-\udcff]", lambda c: bytes([ord(c[0]) & 0xFF]).decode("cp1252"), text), False
    # Western languages have their accents one or two at a time. Other alphabets fill whole words.
    return content.decode("cp1252"), not re.search(rb"[\x80-\xff]{4}", content)
