"""The report's drawings and pages, measured in Chromium."""

import itertools

import pytest
from report_cases import example, portal, steel

import warpbeam as wb
from warpbeam.presenters.outputs import report_html

pytestmark = pytest.mark.long

FAULTS = """() => {
  const faults = [];
  let count = 0;
  // Points over the letters of a text, in the drawing's coordinates.
  const points = (text, toDrawing) => {
    const box = text.getBBox(), matrix = toDrawing.multiply(text.getScreenCTM()), found = [];
    for (let x = box.x; x <= box.x + box.width; x += 1.5)
      for (let y = box.y + 1.5; y <= box.y + box.height - 1.5; y += 1.5)
        found.push(new DOMPoint(x, y).matrixTransform(matrix));
    return found;
  };
  const inside = (box, { x, y }) => x > box.x && x < box.x + box.width && y > box.y && y < box.y + box.height;
  const meet = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  for (const details of document.querySelectorAll("details")) details.open = true;
  for (const svg of document.querySelectorAll(".drawings svg, .panels svg")) {
    const [toScreen, view] = [svg.getScreenCTM(), svg.viewBox.baseVal];
    const texts = [...svg.querySelectorAll("text")];
    const ink = new OffscreenCanvas(view.width, view.height).getContext("2d", { willReadFrequently: true });
    for (const line of svg.querySelectorAll("path")) ink.stroke(new Path2D(line.getAttribute("d")));
    const { data } = ink.getImageData(0, 0, view.width, view.height);
    const isInked = ({ x, y }) => data[4 * (Math.floor(y) * view.width + Math.floor(x)) + 3] > 127;
    const frames = texts.map((text) => [text.getBBox(), text.getScreenCTM().inverse().multiply(toScreen)]);
    const rects = texts.map((text) => text.getBoundingClientRect());
    texts.forEach((text, i) => {
      const own = points(text, toScreen.inverse());
      const fault = (words) => faults.push(`${text.textContent} ${words} in ${svg.ariaLabel}`);
      count += own.length > 0;
      if (!own.every((point) => inside(view, point))) fault("is cut off");
      if (own.some(isInked)) fault("is on a line");
      frames.slice(0, i).forEach(([box, matrix], k) => {
        const isOn = meet(rects[i], rects[k]) && own.some((at) => inside(box, at.matrixTransform(matrix)));
        if (isOn) fault(`is on ${texts[k].textContent}`);
      });
    });
  }
  return [count, faults];
}"""


def space_frame():
    """Two bays by one, and two storeys."""
    model = steel("Space frame").section("main", catalog="HEB 200")
    points = list(itertools.product(range(3), range(2), range(3)))
    for point in points:
        model.node("N{}{}{}".format(*point), 6000 * point[0], 5000 * point[1], 3500 * point[2])
    for point, (axis, kind) in itertools.product(points, enumerate(("beam", "Joist", "COLUMN"))):
        other = tuple(at + (i == axis) for i, at in enumerate(point))
        if other in points and other[2]:
            name = "{}-{}{}{}".format(kind, *point)
            model.member(name, nodes=["N{}{}{}".format(*own) for own in (point, other)], elements=2)
            model.load(member=name, qz=-10, qx=1)
    return model.support(node=["N{}{}0".format(*point) for point in points if not point[2]], fix="clamped")


RESULTS = {
    "portal": lambda: wb.static(example("warehouse-portal"), envelope=True),
    "truss": lambda: wb.static(example("pony-truss")),
    "space frame": lambda: wb.static(space_frame()),
}


@pytest.fixture
def opened(chromium):
    contexts = []

    def page_of(*results, scripts=False):
        contexts.append(chromium.new_context(offline=True, java_script_enabled=scripts))
        page = contexts[-1].new_page()
        page.set_content(report_html(*results))
        return page

    yield page_of
    for context in contexts:
        context.close()


@pytest.mark.parametrize("name", RESULTS)
def test_no_label_covers_another_or_a_line_or_leaves_its_drawing(opened, name):
    result = RESULTS[name]()
    page = opened(result)
    count, faults = page.evaluate(FAULTS)
    assert count > 100 and faults == []
    key = set(page.locator("#chapter-1 svg text").all_text_contents())
    assert set(result.structure.members) <= key or name == "truss"  # Its names are longer than its bars.


def test_each_view_answers_only_its_own_controls(opened):
    model = portal()
    page = opened(wb.buckle(model, modes=2), wb.vibrate(model, modes=2), scripts=True)
    page.wait_for_function("() => document.querySelectorAll('[data-view]').length === 3")
    page.locator(".modes").nth(1).locator("tbody tr").nth(1).click()
    first, second = page.locator(".caption").all_text_contents()
    assert first.startswith("Mode 1") and second.startswith("Mode 2") and second.endswith("Hz")


def test_the_picture_is_on_the_first_page_and_nothing_is_wider_than_the_paper(opened):
    model = portal().project(name="Depot", number=1, client="C", engineer="E", checker="K", date="today")
    page = opened(wb.buckle(model), wb.static(model), wb.vibrate(model))
    page.set_viewport_size({"width": round(174 / 25.4 * 96), "height": 900})
    page.emulate_media(media="print")
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    box = page.locator(".view").first.bounding_box()
    assert box["y"] + box["height"] < 263 / 25.4 * 96
    assert not page.locator("details:visible").count()
