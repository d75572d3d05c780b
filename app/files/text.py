"""From the bytes of a model file to its tables, whichever way an editor saved it."""

from __future__ import annotations

import codecs
import json
import os
import re
import tomllib
from pathlib import Path
from typing import Any

from warpbeam.files import limits
from warpbeam.files.problems import Source, nearest, shown, summary
from warpbeam.sections.errors import InputError

# UTF-32 comes first, because its little-endian mark starts with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# An unclosed string matches too, or the search would start again at each quote inside it.
STRING = "|".join(
    (
        r'"""(?:[^"\\]|\\[\s\S]|"(?!""))*+"{0,5}',
        r"'''(?:[^']|'(?!''))*+'{0,5}",
        r'"(?:[^"\\\n]|\\.)*+"?',
        r"'[^'\n]*+'?",
    )
)
_KEY_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.){0,2000}+"|'[^'\n]{0,2000}+')[ \t]*+"""
_NOT_TEXT = "this is not a text file in a known encoding: save it as plain text in UTF-8"
_TOO_DEEP = f"tables and lists are nested deeper than the limit of {limits.NESTING} levels: flatten them"
_SYNTAX_HINTS = (
    (r"=\s*\[?[-+]?[0-9]+,[0-9]+\s*(#.*)?$", "write a decimal point, and no separator of thousands"),
    (r"[=\[,]\s*[-+]?(\.[0-9]|[0-9]+\.(?![0-9]))", "write a digit on each side of the point, as in 0.3"),
    (r"=\s*(True|False|TRUE|FALSE)\b", "write true or false in lower case"),
    (r"^[^\"']*=[^\"'#]*[0-9)]\s*[*/^]\s*[0-9(]", "arithmetic is not evaluated: write its result"),
    (r"^[^\"']*=\s*[-+]?[0-9][^\"'#]*[A-DF-Za-df-z°]", 'put a number with its unit in quotes, as in "6 m"'),
    (r"^\s*\[+[^\]\"'=]*\w +\w", 'put a name with spaces in quotes, as in [members."main beam"]'),
    (r"^\s*\w+ +\w[\w ]*=", 'put a name with spaces in quotes, as in "left base" = [0, 0, 0]'),
    (r"\"[^\"]*\\", "write / or \\\\ for a backslash"),
    (r"=\s*\[?\s*[A-Za-z]", 'put a word in quotes, as in fix = "fork"'),
    (r"^\s*(//|;|%|!)", "start a comment with #"),
    (r"^\s*\w+\s*:", "write = between a key and its value"),
)


def read_bytes(path: Path, most: int) -> bytes:
    """The content of a file of at most `most` bytes. The message of its InputError names no file."""
    try:
        with path.open("rb") as file:
            content = file.read(most + 1)
    except FileNotFoundError:
        siblings = os.listdir(path.parent) if os.access(path.parent, os.R_OK) else []
        near = nearest(path.name, [name for name in siblings if name != path.name])
        remedy = f"did you mean {shown(near)}?" if near else "check the name and the folder"
        raise InputError(f"no such file: {remedy}") from None
    except (OSError, ValueError) as error:
        reason = "it is a folder" if os.path.isdir(path) else getattr(error, "strerror", None) or error
        raise InputError(f"cannot read the file ({reason}): give a file that you may read") from None
    if len(content) > most:
        raise InputError(f"the file is larger than the limit of {most // 10**6} MB: is it the right one?")
    return content


def decode(content: bytes) -> tuple[str, str]:
    """Text with plain line ends, and a warning if its encoding is in doubt."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "utf-8")
    if encoding == "utf-8" and b"\0" in content[:40]:
        encoding = "utf-16-be" if content.index(0) % 2 == 0 else "utf-16-le"
    try:
        text, sure = _utf8_or_western(content) if encoding == "utf-8" else (content.decode(encoding), True)
    except UnicodeDecodeError:
        raise InputError(_NOT_TEXT) from None
    text = text.rstrip("\x1a\0")
    if "\0" in text or text.startswith(("PK\x03\x04", "%PDF", "{\\rtf")):
        raise InputError(_NOT_TEXT)
    doubt = "the file is not UTF-8, and its names and title may be misread as Windows-1252: save it as UTF-8"
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n"), "" if sure else doubt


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


def is_json(text: str, name: str) -> bool:
    start = text.lstrip()
    return start.startswith("{") or name.lower().endswith(".json")


def load(path: Path) -> tuple[Any, Source]:
    """The content of a model file, and where it came from."""
    try:
        text, doubt = decode(read_bytes(path, limits.FILE_BYTES))
        if not text.strip():
            raise InputError("the file is empty: `warpbeam examples` lists models to start from")
        if text.lstrip().startswith("```"):
            raise InputError("the model is inside a Markdown fence: remove the lines that start with ```")
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    try:
        text, data = _json(text, str(path)) if is_json(text, path.name) else _toml(text, str(path))
    except RecursionError:
        raise InputError(f"{path}: {_TOO_DEEP}") from None
    except ValueError:
        raise InputError(f"{path}: a number has thousands of digits: shorten it") from None
    return data, Source(str(path), text, doubt)


def _toml(text: str, name: str) -> tuple[str, Any]:
    # The parser takes quadratic time and memory over a key of very many parts.
    if re.search(rf"(?m)(?:^|[{{,\[])(?:{_KEY_PART}\.){{{limits.NESTING}}}", text):
        raise InputError(f"{name}: {_TOO_DEEP}")
    if text.count("\n[") > limits.ENTRIES:
        raise InputError(f"{name}: it has more tables than the limit of {limits.ENTRIES}: give fewer")
    try:
        return text, tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        text = _retyped(text)
    lines, messages = text.split("\n"), []
    while True:
        try:
            data = tomllib.loads("\n".join(lines))
            break
        except tomllib.TOMLDecodeError as error:
            reason, _, place = str(error).rpartition(" (at ")
        number = (
            int(found[1]) if (found := re.match(r"line (\d+)", place)) else len(text.rstrip().split("\n"))
        )
        line = lines[number - 1]
        messages.append(_syntax(name, number, line, f"not valid TOML ({reason})", _toml_hint(reason, line)))
        # A line that stands alone can be dropped to find the next fault; after any other, faults would echo.
        alone = re.match(r"\s*[\w-]+\s*=", line) and line.count("[") == line.count("]") and '"""' not in line
        if not alone or "Unclosed" in reason or len(messages) * len(text) > 200_000 or len(messages) >= 20:
            break
        lines[number - 1] = ""
    if messages:
        raise InputError(summary(messages))
    return text, data


def _toml_hint(reason: str, line: str) -> str:
    if re.search("overwrite|twice|Duplicate|mutate|redefine", reason):
        return "this is given twice: keep one, or start each support and load with [[supports]] or [[loads]]"
    for pattern, hint in _SYNTAX_HINTS:
        if re.search(pattern, line[:200]):
            return hint
    return "check the quotes, brackets and commas here and in the line before"


def _json(text: str, name: str) -> tuple[str, Any]:
    def table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise InputError(f"{name}: the key {shown(key)} is given twice in one object: keep one")
            found[key] = value
        return found

    try:
        return text, json.loads(text, object_pairs_hook=table)
    except json.JSONDecodeError:
        text = _retyped(text)
    try:
        return text, json.loads(text, object_pairs_hook=table)
    except json.JSONDecodeError as error:
        line = text.split("\n", error.lineno)[error.lineno - 1]
        hint = "JSON has double quotes, commas only between items, and no comments"
        near = line[max(error.colno - 30, 0) :]
        raise InputError(_syntax(name, error.lineno, near, f"not valid JSON ({error.msg})", hint)) from None


def _syntax(name: str, number: int, line: str, reason: str, hint: str) -> str:
    return f"{name}, line {number}: {shown(line.strip(), as_text=True)}: {reason[:120]}: {hint}"


def _retyped(text: str) -> str:
    """`text` with what word processors put outside quotes, and bare names with accents, made plain."""
    if text.isascii():
        return text

    def repair(found: re.Match[str]) -> str:
        match found.lastgroup:
            case "curly":
                return json.dumps(found[0][1:-1], ensure_ascii=False)
            case "minus":
                return "-"
            case "space":
                return " "
            case "key" if not found[0].isascii():
                return f'"{found[0]}"'
        return found[0]

    return re.sub(
        rf"{STRING}|#[^\n]*|(?P<curly>[“„][^“”\"\n]{{0,2000}}+[”“]|‘[^‘’\n]{{0,2000}}+’)|(?P<minus>[−–])"
        r"|(?P<space>[\xa0\u2000-\u200b\u202f\u3000\ufeff])"
        r"|(?P<key>[\w\u0300-\u036f-]++(?=[ \t\xa0]*+[=.\]]))|[\w\u0300-\u036f-]++",
        repair,
        text,
    )
