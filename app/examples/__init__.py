"""The example models that ship with the package."""

from pathlib import Path


def files() -> dict[str, Path]:
    """By name."""
    return {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}
