"""The tables of docs/verification.md. Run this file to bring that page up to date."""

import functools
from pathlib import Path

from warpbeam.cli.commands.verify import read_design
from warpbeam.verification.reference.run_cases import CASES, HEADER, VerifyResult, verify

PAGE = Path(__file__).parents[2] / "docs" / "verification.md"
MARK = "<!-- Everything below is written by tests/verification/verification_page.py. -->"


@functools.cache
def solved_case(name):
    """Solved singly, so that each process of a parallel test run solves only the cases that it needs."""
    return verify(read_design, name).cases[0]


def solved():
    return VerifyResult(tuple(map(solved_case, CASES)))


def row(cells):
    return "| " + " | ".join(cell.replace("*", "†") for cell in cells) + " |"


def tables(result):
    lines = [
        "",
        "",
        "## Errata",
        "",
        "| Case | Source | What is wrong with the printed figure |",
        "|---|---|---|",
    ]
    lines += [row((case.name, case.source, cause)) for case in result.cases for cause in case.causes]
    lines += ["", "## Results", "", "† marks a figure that has an entry in the errata."]
    for case in result.cases:
        lines += ["", f"### {case.name}. {case.title}", "", f"Source: {case.source}.", ""]
        lines += [row(HEADER), "|---|---|" + "--:|" * 5, *(row(figure.cells()) for figure in case.figures)]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    introduction = PAGE.read_text(encoding="utf-8").partition(MARK)[0]
    PAGE.write_text(introduction + MARK + tables(solved()), encoding="utf-8")
