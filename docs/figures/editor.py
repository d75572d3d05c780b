"""Takes the editor's screenshots in Chromium.

Without an argument it redraws those of the docs. With a folder, it writes every view there.
"""

import io
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page, ViewportSize, sync_playwright

from warpbeam import examples
from warpbeam.editor.server import running

IMAGES = Path(__file__).resolve().parents[1] / "images"
LAPTOP = ViewportSize(width=1366, height=768)
PATIENCE = 300_000
"""In milliseconds, for the slowest analysis on a busy machine."""
FILES = ("braced-beam", "seated-beam")
PORTAL = "Portal frame with haunches"


def wait(page: Page) -> None:
    """Until every edit is answered, and the tab that is shown has its last result."""
    page.wait_for_selector("body[data-busy=false]")
    page.wait_for_timeout(800)  # A solve starts only once the model has rested.
    page.locator("progress").filter(visible=True).first.wait_for(state="detached")
    page.wait_for_load_state()
    page.mouse.move(0, 0)
    page.wait_for_timeout(800)


def press(page: Page, name: str) -> None:
    page.get_by_role("button", name=name).first.click()
    page.wait_for_selector("body[data-busy=false]")


def tab(page: Page, name: str) -> None:
    page.get_by_role("tab", name=name, exact=True).click()


def select(page: Page, name: str) -> None:
    page.locator(f'.object[aria-label^="{name}"] .target').last.click()


def open_model(page: Page, name: str) -> None:
    press(page, "New or open")
    press(page, name)
    page.wait_for_selector("#model")


def views_of_the_docs(page: Page) -> Iterator[str]:
    """Brings each view on screen, and gives the name of its picture."""
    page.wait_for_selector("#start img")
    yield "editor-start"
    press(page, PORTAL)
    page.wait_for_selector("#model")
    yield "editor-frame"
    open_model(page, "braced-beam.toml")
    select(page, "Spring")
    yield "editor"


def other_views(page: Page) -> Iterator[str]:
    tab(page, "Text")
    yield "text"
    tab(page, "Properties")
    page.get_by_label("Stiffness in uy").fill("-5")
    page.keyboard.press("Enter")
    yield "bad-value"
    press(page, "Undo")
    select(page, "Fork")
    press(page, "Delete")
    yield "mechanism"
    press(page, "Undo")
    for button, name in (("Change the section", "section-chooser"), ("Save as", "save-as")):
        press(page, button)
        yield name
        page.keyboard.press("Escape")
    yield from analyses(page)
    open_model(page, "seated-beam.toml")
    yield "unsafe"
    press(page, "Enlarge the results")
    yield "enlarged"


def frame_views(page: Page) -> Iterator[str]:
    open_model(page, PORTAL)
    tab(page, "Members")
    yield "frame-members"
    page.get_by_role("gridcell", name="left_rafter").first.click()
    tab(page, "Member left_rafter")
    yield "frame-member"
    page.context.set_offline(True)
    page.wait_for_selector("#banner.lost")
    yield "lost-server"


def analyses(page: Page) -> Iterator[str]:
    """Each tab but the first, with what it needs to give a result."""
    needs: dict[str, Callable[[], object]] = {
        "Local buckling": lambda: press(page, "Take the forces"),
        "Design": lambda: page.get_by_label("Code").first.select_option("EN 1993-1-1"),
        "Collapse": lambda: press(page, "Add an imperfection"),
    }
    for name in page.locator("#tabs [role=tab]").all_inner_texts()[1:]:
        page.locator(".elevation:visible").click(position={"x": 5, "y": 40})  # This selects nothing.
        tab(page, name)
        needs.get(name, lambda: None)()
        wait(page)
        if page.get_by_role("button", name="Run", exact=True).is_visible():
            press(page, "Run")
        page.wait_for_selector("#panels > :not([hidden]) .outcome:not(.stale)")
        yield name.lower().replace(" ", "-")


def take(page: Page, views: Iterator[str], folder: Path) -> None:
    for name in views:
        wait(page)
        image = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
        image.quantize(256, kmeans=1).save(folder / f"{name}.png", optimize=True)


def main(target: Path | None) -> None:
    with tempfile.TemporaryDirectory() as temporary, sync_playwright() as playwright:
        folder = Path(temporary, "models")
        folder.mkdir()
        for name in FILES:
            shutil.copy(examples.files()[name], folder)
        with running(folder) as address:
            path = shutil.which("chromium")
            browser = playwright.chromium.launch(executable_path=path, args=["--enable-unsafe-swiftshader"])
            page = browser.new_page(viewport=LAPTOP, reduced_motion="reduce")
            page.set_default_timeout(PATIENCE)
            page.goto(address)
            take(page, views_of_the_docs(page), target or IMAGES)
            if target:
                take(page, other_views(page), target)
                take(page, frame_views(page), target)
            browser.close()


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else None)
