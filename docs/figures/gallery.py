"""Redraws the pictures of the manual by the commands that those pages give."""

import re
import shutil
import sys
import tempfile
from contextlib import chdir
from pathlib import Path

from PIL import Image

from warpbeam import examples
from warpbeam.cli import main

DOCS = Path(__file__).resolve().parents[1]
FRONT_PAGE = "braced-beam.png"
COMMAND = re.compile(r"^warpbeam (.* --png ([\w-]+\.png).*)$", re.MULTILINE)
SAVED = re.compile(r"Save this as `([\w-]+\.toml)`:\n\n```toml\n(.*?)```", re.DOTALL)


def redraw(page: str, only: list[str]) -> None:
    """All the page's pictures, or those of these file names."""
    text = (DOCS / page).read_text(encoding="utf-8")
    for name, model in SAVED.findall(text):
        Path(name).write_text(model, encoding="utf-8")
    for words, name in COMMAND.findall(text):
        if f"images/{name}" not in text or (only and name not in only):
            continue
        if main(words.split()):
            sys.exit(f"warpbeam {words} failed")
        image = Image.open(name).convert("RGB")
        if (
            name != FRONT_PAGE
        ):  # Smaller and in fewer colours than the command writes, to keep the docs light.
            image.thumbnail((900, 675) if page == "examples.md" else (1200, 900), Image.Resampling.LANCZOS)
            image = image.quantize(256, kmeans=1)
        image.save(DOCS / "images" / name, optimize=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        for path in examples.files().values():
            shutil.copy(path, folder)
        for page in ("gallery.md", "examples.md", "pictures.md", "shells.md", "collapse.md"):
            redraw(page, sys.argv[1:])
