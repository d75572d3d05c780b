"""Time the editor's answer to a drag, from a move of the pointer to the new factor. Prints a Markdown table.

Needs Playwright, psutil and a Chromium on the PATH. The exit status is 1 if a median misses the target, and 2
without Chromium.

`warpbeam edit` runs as its own process, and a brace is dragged along each beam, to a new place at every move.
A move's time runs from its event to the start of the frame that shows the new factor, and the request's from
sending it to the last byte of its answer. Both are by the clock, so the machine should be quiet. The CPU
times are those of the server's process and of the page's main thread, and suffer less on a busy machine.

The mode is drawn anew at each move, but is animated only with `--animate`: without a graphics card, that
takes a whole processor.
"""

from __future__ import annotations

import argparse
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

import psutil
import timing
from playwright.sync_api import Browser, Page, sync_playwright

import warpbeam as wb

TARGET = 0.1
"""Seconds."""
WARM_UP_MOVES = 3
STEP = 15
"""Pixels for each move: too many for two moves to snap to one place."""

# For each move of the pointer, `window.answered` gives its seconds, its request's, and the factor shown.
WATCH_MOVES = """() => addEventListener("pointermove", ({ timeStamp }) => {
  const headline = document.querySelector("#headline");
  window.answered = new Promise((resolve) => new MutationObserver((_, observer) => {
    if (headline.matches(".stale")) return;
    observer.disconnect();
    requestAnimationFrame(() => {
      const request = performance.getEntriesByName(new URL("api/edit", location).href).at(-1);
      performance.clearResourceTimings();
      const factor = headline.querySelector(".facts b").textContent;
      resolve([(performance.now() - timeStamp) / 1000, request.duration / 1000, factor]);
    });
  }).observe(headline, { attributeFilter: ["class"] }));
}, { capture: true })"""


@dataclass(frozen=True)
class Drag:
    """In seconds: the time of each move and of its request, and the mean CPU time of a move."""

    moves: list[float]
    requests: list[float]
    server_cpu: float
    page_cpu: float


def beams() -> Iterator[wb.Model]:
    """In each, the last support is the brace that is dragged."""

    def on_forks(title: str, length: str, **section: object) -> wb.Model:
        model = wb.Model(title).material("steel", E="210 GPa", nu=0.3).section("main", **section)
        model.member("beam", length=length).support(x=0, fix=["fork", "ux"]).support(x="L", fix="fork")
        return model

    tutorial = on_forks("IPE 300 with one brace", "6 m", catalog="IPE 300").load(qz="-10 kN/m", at="top")
    yield tutorial.support(x="0.6 m", fix="uy", at="top")
    girder = on_forks("Two spans with purlins and point loads", "16 m", catalog="IPE 500")
    girder.support(x="L/2", fix="fork").support(x={"every": "2 m", "from": "1 m"}, fix="uy", at="top")
    girder.load(qz="-12 kN/m", at="top").load(x=["5 m", "11 m"], Fz="-60 kN", at="top")
    yield girder.support(x="1.6 m", springs={"uy": "800 kN/m"}, at="bottom")
    purlin = on_forks("Zed under sheeting, in uplift", "6 m", shape="zed", h=200, b=70, t=2, c=20, r=4)
    purlin.support(span="all", shear={"uy": "300 kN"}, springs={"rx": "1 kNm/rad/m"}, at="top_flange")
    yield purlin.load(qz="1 kN/m", at="top_flange").support(x="0.6 m", fix="uy", at="web")


@contextmanager
def editor(path: Path) -> Iterator[tuple[str, psutil.Process]]:
    """The address and the process of `warpbeam edit`."""
    command = [sys.executable, "-m", "warpbeam", "edit", path.name, "--no-browser"]
    with subprocess.Popen(
        command, cwd=path.parent, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as process:
        try:
            yield process.stdout.readline().split()[-1], psutil.Process(process.pid)
        finally:
            process.terminate()


def drag(page: Page, server: psutil.Process, brace: int, count: int) -> tuple[Drag, float]:
    """Drags the support of this number to the right. Also gives the last factor."""
    devtools = page.context.new_cdp_session(page)
    devtools.send("Performance.enable", {"timeDomain": "threadTicks"})

    def cpu() -> tuple[float, float]:
        metrics = {one["name"]: one["value"] for one in devtools.send("Performance.getMetrics")["metrics"]}
        return sum(server.cpu_times()[:2]), metrics["TaskDuration"]

    box = page.locator(f""".object[data-key^='[["supports",{brace}]'] .target""").first.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.evaluate(WATCH_MOVES)

    def move(number: int) -> tuple[float, float, str]:
        page.mouse.move(x + STEP * (number + 1), y)
        return page.evaluate("window.answered")

    for number in range(WARM_UP_MOVES):
        move(number)
    before = cpu()
    moves, requests, factors = zip(*(move(WARM_UP_MOVES + number) for number in range(count)), strict=True)
    server_cpu, page_cpu = ((end - start) / count for start, end in zip(before, cpu(), strict=True))
    page.mouse.up()
    return Drag(list(moves), list(requests), server_cpu, page_cpu), float(factors[-1])


def measure(browser: Browser, model: wb.Model, count: int, animate: bool) -> Drag:
    """The last factor on the page must be that of the file that it saves."""
    with tempfile.TemporaryDirectory() as folder:
        model.write(path := Path(folder, "beam.toml"))
        screen = {"width": 1366, "height": 768}
        motion = "no-preference" if animate else "reduce"
        with (
            editor(path) as (address, server),
            browser.new_page(viewport=screen, reduced_motion=motion) as page,
        ):
            page.goto(address)
            # The shell's check of the first model would compete with the drag.
            page.wait_for_selector("#headline .facts b", timeout=120_000)
            page.wait_for_selector("#headline .progress", state="hidden", timeout=120_000)
            result, factor = drag(page, server, len(model.to_dict()["supports"]) - 1, count)
            page.keyboard.press("Control+s")
            page.get_by_text("saved", exact=True).wait_for()
        timing.agree(model.title, factor, wb.buckle(wb.read(path), 1).modes[0].factor, 1e-4)
    return result


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--moves", type=int, default=30, choices=range(1, 31), metavar="1..30")
    parser.add_argument("--animate", action="store_true", help="let the mode swing during the drag")
    args = parser.parse_args()
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if chromium is None:
        print("Chromium is not on the PATH.", file=sys.stderr)
        return 2
    print("| Beam | Move to factor, median | Slowest | Request, median | Server's CPU | Page's CPU |")
    print("|---|---|---|---|---|---|")
    medians = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium, args=["--enable-unsafe-swiftshader"])
        for model in beams():
            own = measure(browser, model, args.moves, args.animate)
            medians.append(statistics.median(own.moves))
            times = medians[-1], max(own.moves), statistics.median(own.requests), own.server_cpu, own.page_cpu
            print(f"| {model.title} | {' | '.join(map(timing.duration, times))} |", flush=True)
        browser.close()
    print(f"\nThe target of {timing.duration(TARGET)} is {'met' if max(medians) <= TARGET else 'missed'}.")
    return int(max(medians) > TARGET)


if __name__ == "__main__":
    sys.exit(main())
