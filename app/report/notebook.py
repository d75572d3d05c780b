"""How results and sections show themselves in Jupyter: a table and a light picture, with no script."""

from __future__ import annotations

from warpbeam.report.chapters.summary import Summary
from warpbeam.report.parts.markup import Content, Html, note, tag
from warpbeam.view.drawable import Drawable

MOST_ROWS = 12
MOST_MEMBERS = 1500
"""A larger frame gets no picture, which would hold up the notebook for several seconds."""

# The text keeps the notebook's own colour, so that it also reads in a dark theme.
STYLE = """
.warpbeam { max-width: 720px }
.warpbeam img { display: block; width: 100%; max-width: 640px; background: #fff }
.warpbeam small, .warpbeam .note { opacity: .75; font-weight: normal }
.warpbeam .print { display: none }
.warpbeam .verdict { font-weight: bold }
.warpbeam table { margin: 6px 0 }
.warpbeam th, .warpbeam td { padding: 2px 8px; text-align: left }
.warpbeam .number { text-align: right }
.warpbeam td.number { white-space: nowrap }
.warpbeam .facts { display: flex; flex-wrap: wrap; gap: 4px 28px; margin: 6px 0 }
.warpbeam .facts * { display: block }
.warpbeam .facts b { font-size: 1.3em }
.warpbeam .alarming b, .warpbeam .unsafe { color: #d9482f }
.warpbeam .warnings { border-left: 3px solid #d99a1c; padding-left: 10px }
.warpbeam .warnings.unsafe { border-left: 6px solid #d9482f; font-weight: bold }
.warpbeam .constants { columns: 170px; font-size: .9em }
.warpbeam .constants div { display: flex; justify-content: space-between }
"""


def fragment(content: Content) -> str:
    """`content` with its styles, for `_repr_html_`."""
    # Without the last two classes, Jupyter would set a name such as $x$ as mathematics.
    classes = "warpbeam tex2jax_ignore mathjax_ignore"
    return str(tag("div", tag("style", Html(STYLE)), content, class_=classes))


def overview(summary: Summary, *details: Content) -> Content:
    """The title, the main figures and the diagnostics, and then the `details`."""
    return [tag("h4", summary.title, " ", tag("small", summary.analysis)), summary.headline(), details]


def picture(drawable: Drawable) -> Content:
    """The first shape, with its caption."""
    from warpbeam.report.parts.viewer import View, colour_bar  # It loads matplotlib.

    view = View(drawable, most=1)
    shape = view.shapes[0][1] if view.shapes else None
    caption = [shape.label, view.magnification(shape)] if shape else []
    return [
        view.picture(0, 800),
        note(", ".join(filter(None, caption))),
        colour_bar(shape) if view.magnified else None,
        map(note, view.scenes[0].remarks),
    ]
