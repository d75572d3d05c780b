"""HTML and SVG in which every plain string is escaped, so that a user's words can only ever be text."""

from __future__ import annotations

import base64
import html
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias

MOST_ROWS = 1000
MOST_PRINTED = 15
"""Rows on paper of a table that ranks the members."""
SHORT_TABLE, LONG_TABLE = 6, 25
"""A short table stays on one page. A long one scrolls on a screen."""
NARROW_TABLE = 3
"""So few columns do not spread over the page."""
_HYPHENATED = re.compile(r"(?<!\S)(?=\S{0,24}\w-\w)\S+")
_VOID = frozenset({"br", "img", "input", "meta"})


class Html(str):
    """Finished markup. Any operation on it gives a plain string again, which would be escaped."""


Content: TypeAlias = "str | Iterable[Content] | None"


def join(*content: Content) -> Html:
    parts: list[str] = []
    for item in content:
        if isinstance(item, str):
            parts.append(item if isinstance(item, Html) else html.escape(item))
        elif item is not None:
            parts.append(join(*item))
    return Html("".join(parts))


def tag(name: str, /, *content: Content, **attributes: str | float | bool | None) -> Html:
    """An element. In an attribute's name `class_` is class and `data_mode` is data-mode."""
    opening = name
    for key, value in attributes.items():
        if value is not None and value is not False:
            text = "" if value is True else f"{value:.1f}" if isinstance(value, float) else str(value)
            opening += f' {key.rstrip("_").replace("_", "-")}="{html.escape(text)}"'
    return Html(f"<{opening}>" if name in _VOID else f"<{opening}>{join(*content)}</{name}>")


@dataclass(frozen=True)
class Chapter:
    """A numbered part of the page, which the table of contents lists."""

    title: str
    body: Html
    chapters: Sequence[Chapter] = ()

    def __bool__(self) -> bool:
        return bool(self.body) or any(self.chapters)


def chapter(title: str, *content: Content) -> Chapter:
    """It is left out of the page if it has no content."""
    return Chapter(title, join(*content))


def part(title: str, *content: Content, kind: str = "") -> Html:
    """Content under a small heading, or nothing if there is none."""
    body = join(*content)
    return tag("div", tag("h4", title), body, class_=f"part {kind}".strip()) if body else body


def folded(title: str, *content: Content) -> Html:
    """Content that opens on a click, and is not printed."""
    body = join(*content)
    return tag("details", tag("summary", title), body, class_="screen") if body else body


def note(*content: Content) -> Html:
    return tag("p", *content, class_="note")


def image(data: bytes, kind: str, description: str, **attributes: str) -> Html:
    source = f"data:image/{kind};base64,{base64.b64encode(data).decode()}"
    return tag("img", src=source, alt=description, **attributes)


@dataclass(frozen=True)
class Column:
    title: str
    cells: Sequence[str]
    unit: str = ""
    numeric: bool = False


def _cell(text: str) -> str:
    """Escaped, and so that a line does not break inside a name such as B2-3."""
    escaped = html.escape(text)
    return _HYPHENATED.sub(r'<span class="whole">\g<0></span>', escaped) if " " in text else escaped


def flowing(content: Content, abreast: int) -> Html:
    """A narrow table that is printed in so many columns side by side."""
    return tag("div", content, class_="flowing", style=f"--abreast:{abreast}" if abreast > 1 else None)


def table(
    *columns: Column,
    most: int = MOST_ROWS,
    printed: int = MOST_ROWS,
    marked: int | None = None,
    has_sum: bool = False,
) -> Html:
    """A table without its empty columns, cut off after `most` rows, and on paper after `printed` rows.

    `marked` is a row to stand out. With `has_sum`, the last row is always printed.
    """
    shown = [column for column in columns if any(column.cells)]
    if not shown:
        return Html()
    kinds = ["number" if column.numeric else None for column in shown]
    head = [
        tag("th", column.title, column.unit and [" ", tag("small", f"({column.unit})")], class_=kind)
        for column, kind in zip(shown, kinds, strict=True)
    ]
    rows = list(zip(*(column.cells for column in shown), strict=True))
    # A large frame has thousands of cells, for which `tag` is slow.
    openings = ['<td class="number">' if column.numeric else "<td>" for column in shown]
    body = [
        tag(
            "tr",
            Html("".join(f"{td}{_cell(cell)}</td>" for td, cell in zip(openings, row, strict=True))),
            class_="marked" if i == marked else "screen" if printed <= i < len(rows) - has_sum else None,
        )
        for i, row in enumerate(rows[:most])
    ]
    whole = tag("table", tag("thead", tag("tr", head)), tag("tbody", body))
    cuts = [
        tag("p", f"The first {count:,} of {len(rows) - has_sum:,} rows.{more}", class_=f"note {medium}")
        for medium, count, more in (
            ("screen", most, ""),
            ("print", min(most, printed), " The HTML file has more." * (printed < most)),
        )
        if len(rows) - has_sum > count
    ]
    sizes = {
        "short": min(len(body), printed) <= SHORT_TABLE,
        "long": len(body) > LONG_TABLE,
        "narrow": len(shown) <= NARROW_TABLE,
    }
    return join(tag("div", whole, class_=" ".join(["table", *(size for size in sizes if sizes[size])])), cuts)
