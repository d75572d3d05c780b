"""`warpbeam examples`: the models that ship with the package."""

from __future__ import annotations

import tomllib
from argparse import ArgumentParser, Namespace

from warpbeam import examples
from warpbeam.cli import common
from warpbeam.fem.model import Units
from warpbeam.files.problems import choices
from warpbeam.sections.errors import InputError


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "name", nargs="?", metavar="NAME", help="print this example, to be saved with > FILE.toml"
    )
    common.add_json(parser)


def run(args: Namespace) -> int:
    texts = {name: path.read_text(encoding="utf-8") for name, path in examples.files().items()}
    if args.name is None:
        listed = [{"name": name, "title": tomllib.loads(text)["title"]} for name, text in texts.items()]
        if args.json:
            common.print_json({"examples": listed, "units": Units().to_dict(), "warnings": []})
        else:
            common.print_table(["example", "title"], [list(entry.values()) for entry in listed])
            common.print_text("\nTo use one: warpbeam examples NAME > model.toml")
        return 0
    name = args.name.removesuffix(".toml")
    if name not in texts:
        raise InputError(f"there is no example {name!r}: {choices(name, texts)}")
    if args.json:
        units = Units().to_dict() | tomllib.loads(texts[name]).get("units", {})
        common.print_json({"name": name, "text": texts[name], "units": units, "warnings": []})
    else:
        common.print_text(texts[name].rstrip("\n"))
    return 0
