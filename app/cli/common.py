"""What the commands share: their arguments, and how they print."""

from __future__ import annotations

import json
from argparse import ArgumentParser
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any


def add_model(parser: ArgumentParser, *, case: bool = True) -> None:
    parser.add_argument("model", type=Path, metavar="MODEL", help="a TOML or JSON model file")
    if case:
        parser.add_argument("--case", metavar="NAME", help="the load case or combination")
    add_json(parser)


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")


def print_json(payload: dict[str, Any]) -> None:
    print(json.dumps(payload, allow_nan=False))


def print_text(text: str = "") -> None:
    print(text)


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str = "") -> None:
    """`align` has "<" or ">" for each column; the default is "<"."""
    lines = [list(header), *map(list, rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * width for width in widths])
    sides = align.ljust(len(widths), "<")
    for line in lines:
        cells = (f"{cell:{side}{width}}" for cell, side, width in zip(line, sides, widths, strict=True))
        print_text("  ".join(cells).rstrip())


def print_warnings(warnings: Iterable[str]) -> None:
    for warning in warnings:
        print_text(f"warning: {warning}")
