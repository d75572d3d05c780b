"""Checks that imports run one way: app → verification → fem → sections."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = ["sections", "fem", "verification", "app"]


def imported(tree: ast.AST) -> Iterator[tuple[int, str]]:
    """Each import's line and dotted name, inside functions too."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from ((node.lineno, alias.name) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = "." * node.level + (node.module or "")
            yield from ((node.lineno, f"{module}.{alias.name}") for alias in node.names)


def faults() -> Iterator[str]:
    for rank, layer in enumerate(LAYERS):
        for path in sorted((ROOT / layer).rglob("*.py")):
            for line, name in imported(ast.parse(path.read_text(encoding="utf-8"))):
                package, inner, *_ = [*name.split("."), ""]
                target = inner if inner in LAYERS else "app"
                if not package:
                    yield f"{path.relative_to(ROOT)}:{line}: write the import from `warpbeam`, not relatively"
                elif package == "warpbeam" and LAYERS.index(target) > rank:
                    yield f"{path.relative_to(ROOT)}:{line}: {layer} may not import {target} ({name})"


if __name__ == "__main__":
    found = list(faults())
    print("\n".join(found) or "Imports run one way.")
    sys.exit(bool(found))
