"""`warpbeam schema`: the JSON Schema of model files, for editors."""

from __future__ import annotations

import json
from argparse import ArgumentParser, Namespace

from warpbeam.cli.arguments_and_printing import print_text
from warpbeam.files.keys import json_schema


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--json", action="store_true", help="accepted as elsewhere: the output is always JSON"
    )


def run(args: Namespace) -> int:
    print_text(json.dumps(json_schema(), indent=2))
    return 0
