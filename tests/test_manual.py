"""The manual keeps up with the source: its navigation, diagnostic codes and guide for contributors."""

import inspect
import re
import tomllib
from collections import Counter
from importlib import import_module
from pathlib import Path

import warpbeam as wb
from warpbeam import api
from warpbeam.cli import COMMANDS
from warpbeam.sections.builders import shape_outlines
from warpbeam.sections.builders.shapes import SHAPES

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
LAYERS = ("app", "fem", "sections", "verification")

# Every string such as "walls-deform" in the source is taken for a code, so that none can hide in a table.
HYPHENATED = re.compile(r'"([a-z]+(?:-[a-z]+)+)"')
ONE_WORD = re.compile(r'(?:code ?= ?|Diagnostic\(\s*)"([a-z]+)"')
NOT_CODES = {
    "cold-formed",
    "flexural-torsional",
    "half-wavelength",
    "hot-finished",
    "kip-ft",
    "kip-in",
    "large-displacement",
    "lateral-torsional",
    "lbf-in",
    "line-floor",
    "no-store",
    "same-origin",
    "second-order",
    "self-weight",
    *(path.stem for path in (ROOT / "verification/reference/design/models").iterdir()),
}


def read(path):
    return path.read_text(encoding="utf-8")


def test_every_page_is_in_the_navigation_once():
    listed = re.findall(r"^ +- .*: (\S+\.md)$", read(ROOT / "mkdocs.yml"), flags=re.MULTILINE)
    pages = [page.relative_to(DOCS).as_posix() for page in DOCS.rglob("*.md")]
    assert sorted(listed) == sorted(pages), "give each page one line under nav in mkdocs.yml"


def test_every_diagnostic_code_is_listed_once():
    source = "\n".join(read(path) for layer in LAYERS for path in (ROOT / layer).rglob("*.py"))
    codes = {*HYPHENATED.findall(source), *ONE_WORD.findall(source)} - NOT_CODES
    first_cells = re.findall(r"^\| (`.*?) \|", read(DOCS / "diagnostics.md"), flags=re.MULTILINE)
    listed = Counter(re.findall(r"`(.*?)`", " ".join(first_cells)))
    assert sorted(codes - set(listed)) == [], "add these to docs/diagnostics.md, or to NOT_CODES"
    assert sorted(set(listed) - codes) == [], "the source does not have these"
    assert [code for code, count in listed.items() if count > 1] == []


GUIDE = read(DOCS / "contributing.md")
CODE_SPAN = re.compile(r"`([^`]+)`")


def paths_in(text):
    words = [word for span in CODE_SPAN.findall(text) for word in span.split()]
    return [word for word in words if re.search(r"/|\.(py|md|toml|yml)$", word)]


def test_every_path_in_the_guide_exists():
    paths = paths_in(GUIDE)
    assert len(paths) > 50
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_every_name_in_the_guide_exists():
    """A name must be in a file of its own row or paragraph; where that names no file, in the source."""
    tests = "\n".join(map(read, (ROOT / "tests").rglob("test_*.py")))
    source = "\n".join(read(path) for layer in LAYERS for path in (ROOT / layer).rglob("*.py"))
    missing = []
    for part in re.split(r"\n\n|\n(?=\|)", GUIDE):
        without_test = " | ".join(part.split(" | ")[:2])
        files = [ROOT / path for path in paths_in(without_test) if (ROOT / path).is_file()]
        nearby = "\n".join(map(read, files))
        if not files or not part.startswith("|"):
            nearby += source
        for name in filter(str.isidentifier, CODE_SPAN.findall(part)):
            pattern, text = (f"def {name}", tests) if name.startswith("test_") else (name, nearby)
            if not re.search(rf"{pattern}\b", text):
                missing.append(name)
    assert missing == []


def test_the_guide_names_every_file_that_knows_each_kind_of_load():
    """A file that has to know temperatures or settlements may have to know the next kind too."""
    named = paths_in(GUIDE.partition("## Adding a load")[2].partition("\n## ")[0])
    knowing = [
        path.relative_to(ROOT).as_posix()
        for layer in LAYERS
        for path in (ROOT / layer).rglob("*.py")
        if re.search(r"\b(Temperature|Settlement)\b[,:|)]", read(path))
    ]
    assert knowing and [path for path in knowing if path not in named] == []


def test_the_picture_of_the_architecture_has_every_folder():
    picture = read(DOCS / "images" / "architecture.svg")
    folders = [path.parent.name for layer in LAYERS for path in (ROOT / layer).glob("*/__init__.py")]
    assert [name for name in folders if f">{name}<" not in picture] == []


def test_every_folder_is_installed():
    folders = [
        path.parent.relative_to(ROOT) for layer in LAYERS for path in (ROOT / layer).rglob("__init__.py")
    ]
    names = [".".join(["warpbeam", *folder.parts[folder.parts[0] == "app" :]]) for folder in folders]
    assert sorted(tomllib.loads(read(ROOT / "pyproject.toml"))["tool"]["setuptools"]["packages"]) == sorted(
        names
    )


def test_every_shape_has_a_sample_and_is_in_the_manual():
    for path in ("tests/sections/section_samples.py", "docs/figures/shapes.py"):
        assert [name for name in SHAPES if f'"{name}"' not in read(ROOT / path)] == [], path
    assert [name for name in SHAPES if f"`{name}`" not in read(DOCS / "sections.md")] == []
    outlines = inspect.getmembers(shape_outlines, inspect.isfunction)
    drawn = {
        own
        for name, own in outlines
        if name[0] != "_" and own.__annotations__.get("return") == "ShapeGeometry"
    }
    assert drawn == {kind.draw for kind in SHAPES.values()}


def test_every_analysis_is_exported_and_has_a_command_and_a_description():
    functions = dict(inspect.getmembers(api, inspect.isfunction))
    names = {name for name, own in functions.items() if own.__module__ == api.__name__ and name[0] != "_"}
    for name in names - {"analysing", "require_model"}:
        assert name in wb.__all__ and getattr(wb, name) is functions[name]
        for result in functions[name].__annotations__["return"].split(" | "):
            assert not getattr(wb, result).__module__.startswith("warpbeam.fem")
        assert name in COMMANDS and import_module(f"warpbeam.cli.commands.{name}").run
        assert re.search(rf"\b{name}\b", read(DOCS / "commands.md"))
