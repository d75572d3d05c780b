"""The steps of a command that analyses a model: check the flags, read, solve, print, and write the files."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from typing import Any

import warpbeam as wb
from warpbeam.cli import output_flags
from warpbeam.cli.arguments_and_printing import print_diagnostics, print_json, print_text
from warpbeam.cli.file_arguments import read_model
from warpbeam.cli.streams import StandardOutputError


def analyse(args: Namespace, solve: Callable[[Namespace, wb.Model], Any], detailed: bool = False) -> int:
    output_flags.check_outputs(args)
    result = solve(args, read_model(args))
    try:
        print_result(result, args.json, args.model.name, detailed)
    except StandardOutputError:
        output_flags.write_outputs(result, args)  # A reader that leaves early must not cost the files.
        raise
    output_flags.write_outputs(result, args)
    return 0


def print_result(result: Any, as_json: bool, name: str = "", detailed: bool = False) -> None:
    if as_json:
        print_json(result.to_dict())
        return
    from warpbeam.presenters.lookup import presenter

    print_text("\n".join(presenter(result).text(name, detailed)))
    print_diagnostics(result.diagnostics)
