"""From the text of a model file to its tables, with a remedy for each common mistake in TOML or JSON."""

from __future__ import annotations

import json
import re
import tomllib
from pathlib import Path
from typing import Any

from warpbeam.files import input_limits
from warpbeam.files.key_lines import STRING
from warpbeam.files.parsing.encodings import ENCODING_WARNING, decode, read_bytes
from warpbeam.files.parsing.other_formats import other_format, refuse_result
from warpbeam.files.parsing.plain_values import too_deep
from warpbeam.files.problems import Source
from warpbeam.sections.common.diagnostic import Diagnostic
from warpbeam.sections.common.errors import InputError
from warpbeam.sections.common.wording import shown

_KEY_PART = r"""[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.){0,2000}+"|'[^'\n]{0,2000}+')[ \t]*+"""
_HEADING = re.compile(r"^[ \t]*+\[[^\n=,#]*+(?:#.*)?$", re.MULTILINE)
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


def is_json(text: str, name: str) -> bool:
    """Whether a file of this text and name is JSON rather than TOML."""
    start = text.lstrip()
    return start.startswith("{") or name.lower().endswith(".json")


def load(path: Path) -> tuple[Any, Source]:
    """The tables in a model file, and where they came from."""
    content, source = b"", Source(str(path))
    try:
        content = read_bytes(path, input_limits.FILE_BYTES)
        text, warning = decode(content)
        source.content, source.encoding_uncertain = content, bool(warning)
        source.text, data = parse(text, path.name)
    except InputError as error:
        exists = bool(content) or error.diagnostics[0].code == "too-large"
        if exists and (other := other_format(path.name, content)):
            raise source.error(*other.diagnostics) from None
        # In another code page, a letter may hold the byte of a backslash, which is then the cause.
        cause = [ENCODING_WARNING] if source.encoding_uncertain else []
        raise source.error(*error.diagnostics, *cause) from None
    return data, source


def parse(text: str, name: str) -> tuple[str, Any]:
    """The text, with the characters of word processors made plain, and its tables."""
    if not text.strip():
        raise InputError(
            "the file is empty", "`warpbeam examples` lists models to start from", code="not-a-model"
        )
    if text.lstrip().startswith("```"):
        raise InputError(
            "the model is inside a Markdown fence", "remove the lines that start with ```", code="syntax"
        )
    try:
        text, data = _json(text) if is_json(text, name) else _toml(text)
    except RecursionError:
        raise too_deep() from None
    except ValueError:
        raise InputError("a number has thousands of digits", "shorten it", code="too-large") from None
    refuse_result(data)
    return text, data


def _check_size(text: str) -> None:
    """Refuses by counting what the TOML parser would take seconds to read."""
    # It takes quadratic time and memory over a key of very many parts.
    if re.search(rf"(?:[\[{{][\w \t=]{{0,80}}+){{{2 * input_limits.NESTING}}}", text) or (
        text.count(".") >= input_limits.NESTING
        and re.search(rf"(?m)(?:^|[{{,\[])(?:{_KEY_PART}\.){{{input_limits.NESTING}}}", text)
    ):
        raise too_deep()
    tables = _HEADING.split(text, input_limits.ENTRIES + 1) if len(text) > input_limits.ENTRIES else []
    if len(tables) > input_limits.ENTRIES + 1:
        raise InputError(
            f"it has more tables than the limit of {input_limits.ENTRIES}", "give fewer", code="too-large"
        )
    for table in (table for table in tables if len(table) > input_limits.ENTRIES):
        lists = table.count("[") + table.count("{")
        if lists > input_limits.ENTRIES or any(
            part[0].count(",") > input_limits.ENTRIES for part in re.finditer(r"[^\[\]{}]+", table)
        ):
            raise InputError(
                f"a table has more entries than the limit of {input_limits.ENTRIES}",
                "give fewer",
                code="too-large",
            )


def _toml(text: str) -> tuple[str, Any]:
    _check_size(text)
    try:
        return text, tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        text = _retyped(text)
    lines, errors = text.split("\n"), []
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
        errors.append(_syntax_error(number, line, f"not valid TOML ({reason})", _toml_hint(reason, line)))
        # A line that stands alone can be dropped to find the next fault; after any other, faults would echo.
        alone = re.match(r"\s*[\w-]+\s*=", line) and line.count("[") == line.count("]") and '"""' not in line
        if not alone or "Unclosed" in reason or len(errors) * len(text) > 200_000 or len(errors) >= 20:
            break
        lines[number - 1] = ""
    if errors:
        raise Source().error(*errors)
    return text, data


def _toml_hint(reason: str, line: str) -> str:
    if re.search("overwrite|twice|Duplicate|mutate|redefine", reason):
        return "this is given twice: keep one, or start each support and load with [[supports]] or [[loads]]"
    for pattern, hint in _SYNTAX_HINTS:
        if re.search(pattern, line[:200]):
            return hint
    return "check the quotes, brackets and commas here and in the line before"


def _json(text: str) -> tuple[str, Any]:
    def table(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for key, value in pairs:
            if key in found:
                raise InputError(
                    f"the key {shown(key)} is given twice in one object", "keep one", code="duplicate"
                )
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
        raise Source().error(
            _syntax_error(error.lineno, near, f"not valid JSON ({error.msg})", hint)
        ) from None


def _syntax_error(number: int, line: str, reason: str, remedy: str) -> Diagnostic:
    message = f"{shown(line.strip(), as_text=True)}: {reason[:120]}"
    return Diagnostic("syntax", "error", message, remedy, line=number)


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
