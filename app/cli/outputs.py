"""The picture, export and report flags."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from importlib import import_module
from pathlib import Path
from typing import Any


def add_outputs(parser: ArgumentParser) -> None:
    parser.add_argument("--report", type=Path, metavar="FILE.html", help="write a report that opens offline")
    parser.add_argument("--png", type=Path, metavar="FILE", help="write a picture")
    parser.add_argument("--export", type=Path, metavar="FILE.vtu", help="write the shapes for ParaView")
    parser.add_argument("--show", action="store_true", help="open a 3D window")


def write_outputs(result: Any, args: Namespace) -> None:
    """Call this after printing the numbers, so that a failed picture does not lose them."""
    if args.report:
        import_module("warpbeam.report.page").write_report(result, args.report)
    if args.export:
        import_module("warpbeam.view.api").export(result, args.export)
    if args.png:
        import_module("warpbeam.view.api").png(result, args.png)
    if args.show:
        import_module("warpbeam.view.api").show(result)
