"""`warpbeam examples`: the models that ship with the package."""

from __future__ import annotations

import tomllib
from argparse import ArgumentParser, Namespace

from warpbeam import examples
from warpbeam.cli import arguments_and_printing
from warpbeam.fem.model import Units
from warpbeam.files.spelling import choices
from warpbeam.sections.common.diagnostic import json_entries
from warpbeam.sections.common.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "name", nargs="?", metavar="NAME", help="print this example, to be saved with > FILE.toml"
    )
    arguments_and_printing.add_json(parser)


def run(args: Namespace) -> int:
    texts = {name: path.read_text(encoding="utf-8") for name, path in examples.files().items()}
    if args.name is None:
        listed = [{"name": name, "title": tomllib.loads(text)["title"]} for name, text in texts.items()]
        if args.json:
            arguments_and_printing.print_json(
                {"examples": listed, "units": Units().to_dict(), **json_entries()}
            )
        else:
            arguments_and_printing.print_table(
                ["example", "title"], [list(entry.values()) for entry in listed]
            )
            arguments_and_printing.print_text("\nTo use one: warpbeam examples NAME > model.toml")
        return 0
    name = args.name.removesuffix(".toml")
    if name not in texts:
        raise InputError(f"there is no example {name!r}", choices(name, texts), code="bad-argument")
    if args.json:
        units = Units().to_dict() | tomllib.loads(texts[name]).get("units", {})
        arguments_and_printing.print_json(
            {"name": name, "text": texts[name], "units": units, **json_entries()}
        )
    else:
        arguments_and_printing.print_text(texts[name].rstrip("\n"))
    return 0
