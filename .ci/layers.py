"""Checks the layout: imports run one way, nothing imports itself in a circle, and folders stay small.

Every import counts: those inside functions, those for type checkers, and those by `import_module`.
"""

import ast
import sys
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
MOST_FILES = 13
# It has one module for each command, where tests/compatibility looks for it.
FLAT = Path("app/cli/commands")

# Lowest first: a part may import only from parts before it. "." is the folder's own files.
ORDER = {
    "": ["sections", "fem", "verification", "app"],
    "sections": ["common", ".", "builders"],
    "fem": [
        ".",
        "algebra",
        "geometry",
        "element",
        "assembly",
        "solution",
        "recovery",
        "diagnostics",
        "strips",
        "screen",
        "shells",
        "calculix",
        "trains",
        "collapse",
        "analyses",
    ],
    "verification": [".", "recognition", "sheets", "comparison", "codes", "design", "reference"],
    "app": ["examples", "files", "view", "report", "presenters", ".", "studies", "editor", "cli"],
}
# The two entry points stand above everything else. Only the command line may use `import warpbeam`.
ABOVE = {"app/__init__.py": ("app", "studies"), "app/__main__.py": ("app", "cli")}


def module_name(path: Path) -> str:
    """Such as warpbeam.fem.model. The folder app/ installs as `warpbeam` itself."""
    parts = [part for part in path.with_suffix("").parts if part != "__init__"]
    return ".".join(["warpbeam", *parts[parts[0] == "app" :]])


FILES = {
    module_name(path): path
    for layer in ORDER[""]
    for path in sorted(path.relative_to(ROOT) for path in (ROOT / layer).rglob("*.py"))
}


def named_imports(node: ast.AST) -> Iterator[str]:
    """The dotted names that one statement or call imports. A name that ends in * is built at run time."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (f"{'.' * node.level}{node.module or ''}.{alias.name}" for alias in node.names)
    elif isinstance(node, ast.Call) and ast.unparse(node.func).endswith(("import_module", "__import__")):
        name = node.args[0]
        start = name.values[0] if isinstance(name, ast.JoinedStr) else name
        known = str(start.value) if isinstance(start, ast.Constant) else ""
        yield known if isinstance(name, ast.Constant) else f"{known}*"


def imports(module: str) -> Iterator[tuple[int, str]]:
    """The line and the target of each import of one of our modules, or of a relative import."""
    for node in ast.walk(ast.parse((ROOT / FILES[module]).read_text(encoding="utf-8"))):
        for name in named_imports(node):
            if (
                name.endswith("*") and module != "warpbeam"
            ):  # The package also lists its own for type checkers.
                yield from ((node.lineno, other) for other in FILES if other.startswith(name[:-1]))
            elif name.startswith("."):
                yield node.lineno, name
            elif target := next((one for one in (name, name.rpartition(".")[0]) if one in FILES), None):
                yield node.lineno, target


def position(path: Path) -> tuple[str, str]:
    """The layer of a file, and its part of that layer."""
    return ABOVE.get(path.as_posix(), (path.parts[0], path.parts[1] if len(path.parts) > 2 else "."))


def rank(path: Path) -> tuple[int, int]:
    layer, part = position(path)
    return ORDER[""].index(layer), ORDER[layer].index(part)


def cycle(edges: set[tuple[str, str]]) -> Iterator[str]:
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for source, target in sorted(edges):
        if source != target:
            sorter.add(target, source)
    try:
        sorter.prepare()
    except CycleError as error:
        yield f"these import each other in a circle: {' → '.join(error.args[1])}"


def faults() -> Iterator[str]:
    unplaced = {path.parent for path in FILES.values() if position(path)[1] not in ORDER[path.parts[0]]}
    if unplaced:
        yield from (f"{folder}: give this folder its place in ORDER, in .ci/layers.py" for folder in unplaced)
        return
    edges = set()
    for module, path in FILES.items():
        for line, target in imports(module):
            if target not in FILES:
                yield f"{path}:{line}: write the import from `warpbeam`, not relatively"
                continue
            edges.add((module, target))
            if rank(FILES[target]) > rank(path):
                yield f"{path}:{line}: it may not import {FILES[target]}, which stands above it"
    yield from cycle(edges)
    # A folder's own files are often both its base and its front door, so only sibling folders are compared.
    for depth in (2, 3):
        pairs = [(FILES[a].parent.parts, FILES[b].parent.parts) for a, b in edges]
        yield from cycle(
            {("/".join(a[:depth]), "/".join(b[:depth])) for a, b in pairs if min(len(a), len(b)) >= depth}
        )
    for folder in sorted({path.parent for path in FILES.values()} - {FLAT}):
        count = sum(path.parent == folder and path.name != "__init__.py" for path in FILES.values())
        if count > MOST_FILES:
            yield f"{folder} has {count} modules: group them, so that no folder has more than {MOST_FILES}"


if __name__ == "__main__":
    found = list(faults())
    print("\n".join(found) or "Imports run one way, with no cycle.")
    sys.exit(bool(found))
