"""Reports opened from their files in headless Chromium, with no network."""

import io
import re

import numpy as np
import pytest
from PIL import Image
from report_cases import HOSTILE, KINDS, Page, solved
from scipy.spatial.distance import pdist

from warpbeam.presenters.lookup import drawable
from warpbeam.report.parts.viewer import View
from warpbeam.view.render.software_renderer import Window

NO_WEBGL = "HTMLCanvasElement.prototype.getContext = () => null"
TWO_FRAMES = "() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


@pytest.fixture
def visit(chromium, report_of):
    """Opens a report. The test fails if the page logs an error, opens a dialog or asks for anything."""
    contexts, faults = [], []

    def opened(kind, setup="", scripts=True, **device):
        url = report_of(kind).as_uri()
        contexts.append(chromium.new_context(offline=True, java_script_enabled=scripts, **device))
        page = contexts[-1].new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(error))
        page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda ask: ask.url.startswith((url, "data:")) or faults.append(ask.url))
        page.add_init_script(setup)
        page.goto(url)
        if scripts:
            page.wait_for_selector("[data-view]")
        return page

    yield opened
    for context in contexts:
        context.close()
    assert faults == []


def pixels(page):
    """(height, width, 3): the canvas, made small."""
    page.evaluate(TWO_FRAMES)
    values = page.evaluate(
        """() => {
          const small = new OffscreenCanvas(140, 80).getContext("2d");
          small.drawImage(document.querySelector(".stage canvas"), 0, 0, 140, 80);
          return small.getImageData(0, 0, 140, 80).data.join();
        }"""
    )
    return np.array(values.split(","), dtype=int).reshape(80, 140, 4)[..., :3]


def differ(one, other):
    return (np.abs(one - other).max(axis=2) > 25).mean() > 0.003


def letters(page):
    """(letter, 2): where the letters stand, in pixels from the top left corner of the view."""
    page.evaluate(TWO_FRAMES)
    places = "(tags) => tags.map((tag) => [tag.offsetLeft, tag.offsetTop])"
    return np.array(page.eval_on_selector_all(".stage .tag", places), dtype=float)


@pytest.mark.long
def test_the_report_of_a_beam_is_small_and_allows_only_its_own_script(report_of):
    path = report_of("buckling")
    assert path.stat().st_size < 1.2e6
    metas = Page(path.read_text(encoding="utf-8")).attributes("meta")
    (policy,) = (meta["content"] for meta in metas if meta.get("http-equiv") == "Content-Security-Policy")
    assert re.search(r"script-src 'sha256-[\w+/=]+'$", policy) and "unsafe-eval" not in policy


@pytest.mark.long
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "static"])
def test_every_report_draws_each_of_its_modes(visit, kind):
    page = visit(kind)
    before = pixels(page)
    assert 0.005 < (before.min(axis=2) < 235).mean() < 0.7
    for index, label in list(enumerate(page.locator(".picker option").all_text_contents()))[1:]:
        page.select_option(".picker", str(index))
        assert page.text_content(".caption") == label and differ(before, before := pixels(page))
        assert page.locator(".mode.picked h4").text_content() == label
    if kind == "hostile":
        assert page.title() == page.text_content("h1") == HOSTILE and HOSTILE in page.text_content(".caption")


@pytest.mark.long
def test_each_control_changes_the_view_and_reset_brings_it_back(visit):
    page = visit("buckling")
    first = before = pixels(page)

    def drag():
        box = page.locator(".stage").bounding_box()
        page.mouse.move(box["x"] + 100, box["y"] + 100)
        page.mouse.down()
        page.mouse.move(box["x"] + 200, box["y"] + 130)
        page.mouse.up()

    for action in (
        lambda: page.fill(".scale", "2.5"),
        drag,
        lambda: page.keyboard.press("ArrowLeft"),
        lambda: page.keyboard.press("+"),
        lambda: page.select_option(".side", "+Z"),
    ):
        action()
        assert differ(before, before := pixels(page))
    page.click(".reset")
    assert not differ(first, pixels(page))
    page.select_option(".colour", "twist")
    assert differ(first, before := pixels(page)) and "Twist" in page.text_content(".bar")
    page.click(".animate")
    assert any(differ(before, pixels(page)) for _ in range(200))
    page.click(".animate")
    assert not differ(before, pixels(page))
    page.uncheck(".letters")
    assert page.locator(".stage .tag").count() == 3 and not page.locator(".stage .tag:visible").count()
    page.click(".modes tbody tr:nth-child(3)")
    assert page.input_value(".picker") == "2" and page.input_value(".colour") == "twist"


def test_the_view_follows_the_pointer_and_the_size_of_the_screen(visit):
    page = visit("buckling", has_touch=True, device_scale_factor=2)
    page.locator(".stage").scroll_into_view_if_needed()
    box = page.locator(".stage canvas").bounding_box()
    corner, size = np.array([box["x"], box["y"]]), np.array([box["width"], box["height"]])
    before = letters(page)

    page.mouse.move(box["x"] + 100, box["y"] + 100)
    page.mouse.down(button="right")
    page.mouse.move(box["x"] + 140, box["y"] + 120)
    page.mouse.up(button="right")
    assert letters(page) == pytest.approx(before + np.array([40, 20]), abs=1.5)

    # The point under the pointer stays where it is.
    before = letters(page) - [140, 120]
    page.mouse.wheel(0, -200)
    after = letters(page) - [140, 120]
    factor = np.linalg.norm(after) / np.linalg.norm(before)
    assert factor > 1.1 and after == pytest.approx(factor * before, abs=2)

    # Two fingers that move twice as far apart double the size.
    before = letters(page)
    session = page.context.new_cdp_session(page)
    x, y = corner + size / 2
    for kind, reaches in (("touchStart", (-50, 50)), ("touchMove", (-100, 100)), ("touchEnd", ())):
        fingers = [{"x": x + reach, "y": y, "id": i} for i, reach in enumerate(reaches)]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": fingers})
    assert np.ptp(letters(page), axis=0) == pytest.approx(2 * np.ptp(before, axis=0), abs=3)

    for width in (1280, 800):
        page.set_viewport_size({"width": width, "height": 720})
        assert (pixels(page).min(axis=2) < 235).any()
        assert page.eval_on_selector(".stage canvas", "(canvas) => canvas.width / canvas.clientWidth") == 2


@pytest.mark.long
def test_the_renderer_draws_points_beyond_16_bit_indices_and_hides_what_is_behind(visit):
    middle, corner = visit("tie").evaluate(
        """() => {
          const canvas = Object.assign(document.createElement("canvas"), { width: 20, height: 20 });
          const renderer = modules["renderer.js"].Renderer.open(canvas, [0, 0, 1]);
          const camera = new modules["camera.js"].Camera(1);
          camera.lookFrom([0, 0, 1]);
          const triangle = (first, z, colour) => {
            const points = new Float32Array(3 * (first + 3));
            points.set([-0.3, -0.3, z, 0.3, -0.3, z, 0, 0.3, z], 3 * first);
            const indices = Uint32Array.of(first, first + 1, first + 2);
            return renderer.mesh({ kind: "triangles", points, indices, colour });
          };
          renderer.draw([triangle(70000, 0.1, "#ff0000"), triangle(0, 0, "#0000ff")], camera);
          const copy = new OffscreenCanvas(20, 20).getContext("2d");
          copy.drawImage(canvas, 0, 0);
          return [10, 0].map((at) => [...copy.getImageData(at, at, 1, 1).data]);
        }"""
    )
    assert middle == [255, 0, 0, 255] and corner == [255, 255, 255, 255]


def test_a_line_on_a_sloping_face_is_not_hidden_by_it(visit):
    alone, on_face = visit("tie").evaluate(
        """() => {
          const canvas = Object.assign(document.createElement("canvas"), { width: 200, height: 200 });
          const squareOnFace = [0, 1, 0.5];
          const renderer = modules["renderer.js"].Renderer.open(canvas, squareOnFace);
          const camera = new modules["camera.js"].Camera(1);
          camera.lookFrom([1, -2, 1]);
          const points = Float32Array.of(-0.4, -0.4, 0, 0.4, -0.4, 0, 0, 0.4, 0, -0.1, -0.3, 0, 0.05, 0.2, 0);
          const mesh = (kind, colour, indices) => renderer.mesh({ kind, points, colour, indices });
          const face = mesh("triangles", "#ff0000", Uint32Array.of(0, 1, 2));
          const line = mesh("lines", "#000000", Uint32Array.of(3, 4));
          return [[line], [face, line]].map((meshes) => {
            renderer.draw(meshes, camera);
            const copy = new OffscreenCanvas(200, 200).getContext("2d");
            copy.drawImage(canvas, 0, 0);
            const red = copy.getImageData(0, 0, 200, 200).data.filter((_, i) => i % 4 === 0);
            return red.reduce((darkness, value) => darkness + 1 - value / 255, 0);
          });
        }"""
    )
    assert alone > 20 and on_face == pytest.approx(alone, rel=0.1)


def test_the_browser_moves_the_surface_as_python_does(visit):
    view = View(drawable(solved("buckling")))
    scene, shape = view.shapes[1]
    moved = visit("buckling", setup=NO_WEBGL).evaluate(
        """async () => {
          const { readData, deformation } = modules["scene_data.js"];
          const data = await readData(document.querySelector("[data-scene]").text);
          return deformation(data.scenes[0], data.shapes[1])(-2).join();
        }"""
    )
    points = np.array(moved.split(","), dtype=float).reshape(-1, 3) * Window(scene.camera, view.aspect).width
    expected = shape.motion.moved(scene.surface, -2 * shape.scale)
    assert np.abs(points + scene.camera.centre - expected).max() < 1e-4 * scene.camera.width


@pytest.mark.long
def test_letters_keep_clear_of_each_other_from_every_side(visit):
    page = visit("buckling")
    for side in ("3D", "−X", "+Z"):  # From the end of the beam, both its forks are at one point.
        page.select_option(".side", side)
        page.evaluate(TWO_FRAMES)
        boxes = [tag.bounding_box() for tag in page.locator(".stage .tag").all()]
        assert pdist([(box["x"], box["y"]) for box in boxes]).min() >= boxes[0]["width"]


def test_the_still_shows_what_the_live_view_does(visit):
    live = pixels(visit("buckling"))
    picture = visit("buckling", scripts=False).locator(".still").screenshot()
    still = np.array(Image.open(io.BytesIO(picture)).convert("RGB").resize((140, 80)), dtype=int)
    one, other = live.min(axis=2) < 225, still.min(axis=2) < 225
    assert (one & other).sum() > 0.7 * (one | other).sum()


@pytest.mark.long
def test_a_deflection_states_its_magnification(visit):
    page = visit("static")
    assert (pixels(page).min(axis=2) < 235).mean() > 0.005
    automatic = float(page.text_content(".magnification").split()[-1])
    page.fill(".scale", "2")
    assert float(page.text_content(".magnification").split()[-1]) == 2 * automatic
    assert "von Mises" in page.text_content(".bar")


@pytest.mark.long
@pytest.mark.parametrize("lost", [False, True])
def test_without_webgl_the_picker_shows_stills(visit, lost):
    page = visit("buckling", setup="" if lost else NO_WEBGL)
    if lost:
        lose = "(canvas) => canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext()"
        page.eval_on_selector(".stage canvas", lose)
    page.wait_for_selector("[data-view=still]")
    first = page.get_attribute(".still", "src")
    page.select_option(".picker", "1")
    assert page.is_visible(".still") and page.get_attribute(".still", "src") != first
    assert "needs WebGL" in page.text_content(".hint") and not page.is_visible(".scale")


@pytest.mark.long
@pytest.mark.parametrize("kind", ["buckling", "static"])
def test_it_prints_on_a4_with_every_mode_and_no_controls(visit, kind):
    page = visit(kind)
    page.set_viewport_size({"width": round(174 / 25.4 * 96), "height": 900})
    page.emulate_media(media="print")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    assert page.is_visible(".stage canvas") and not page.is_visible(".controls")
    assert page.locator(".mode:visible").count() == len(getattr(solved(kind), "modes", ()))
    sheets = re.findall(rb"/MediaBox \[0 0 ([\d.]+) ([\d.]+)\]", page.pdf(prefer_css_page_size=True))
    assert 2 <= len(sheets) <= 5
    assert np.array(sheets, dtype=float) * 25.4 / 72 == pytest.approx(
        np.tile([210, 297], (len(sheets), 1)), abs=0.5
    )
