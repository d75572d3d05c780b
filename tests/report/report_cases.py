"""Models for the report's tests, and a reader of its pages."""

import functools
from html.parser import HTMLParser

import warpbeam as wb
from warpbeam import examples

E, L = 210e3, 4000.0
HOSTILE = '</script><img src=x onerror=alert(1)><!-- $x$ & "q"'


def example(name):
    return wb.read(examples.files()[name])


def steel(title="A beam"):
    return wb.Model(title).material("steel", E=E, nu=0.3, fy=355, density="7850 kg/m3")


def on_forks(**section):
    """A bar of round constants, unless a section is given."""
    section = section or {"A": 5000, "Iy": 8e7, "Iz": 6e6, "It": 2e6}
    model = steel().section("bar", **section).member("beam", length=L)
    return model.support(x=0, fix=["fork", "ux"]).support(x=L, fix="fork")


def i_beam():
    return on_forks(shape="I", h=300, b=150, tw=7, tf=10).load(qz=-10, at="top")


def portal(**beam):
    """A beam of 6 m under 10 kN/m on two clamped columns of 4 m, in kN and m."""
    model = wb.Model("Portal", units={"force": "kN", "length": "m"})
    model.material("steel", E="210 GPa", nu=0.3, fy="355 MPa", density="7850 kg/m3")
    model.section("main", catalog="IPE 300")
    model.node("A", 0, 0, 0).node("B", 0, 0, 4).node("C", 6, 0, 4).node("D", 6, 0, 0)
    model.member("left", nodes=["A", "B"]).member("right", nodes=["D", "C"])
    model.member("top", nodes=["B", "C"], **beam).load(member="top", qz=-10)
    model.support(node="A", fix="clamped", name="Left base").support(node="D", fix="clamped")
    return model.support(member="top", x={"every": 1}, fix=["uy", "rx"])


def hostile():
    """Every name that a user can give is markup."""
    model = wb.Model(HOSTILE).material(HOSTILE, E=E, nu=0.3, fy=355)
    model.section(HOSTILE, shape="I", h=300, b=150, tw=7, tf=10)
    model.node(HOSTILE, 0, 0, 0).node("<b>", 0, 0, 3000).node("C", 2000, 0, 3000)
    model.member(HOSTILE, nodes=[HOSTILE, "<b>"]).member("<i>", nodes=["<b>", "C"])
    model.support(node=HOSTILE, fix="clamped").load(node="C", Fz=-1000, case=HOSTILE)
    return model.load(node="C", Fz=-10, case="<u>")


def colonnade(count):
    """Separate cantilevers, of which the last is the tallest and so buckles first."""
    model = steel("Colonnade").section("bar", A=5000, Iy=8e7, Iz=6e6, It=2e6)
    for i in range(count):
        model.node(f"foot{i}", 1000 * i, 0, 0).node(f"head{i}", 1000 * i, 0, 2000 + 10 * i)
        model.member(f"post{i}", nodes=[f"foot{i}", f"head{i}"], elements=2)
        model.support(node=f"foot{i}", fix="clamped").load(node=f"head{i}", Fz=-1000)
    return model


_ANALYSES = {
    "buckling": lambda: wb.buckle(i_beam(), modes=3),
    "static": lambda: wb.static(i_beam().imperfection(mode=1, amplitude=8), second_order=True),
    "vibration": lambda: wb.vibrate(i_beam(), modes=2),
    "local": lambda: wb.local(
        steel().section("C", shape="lipped_channel", h=200, b=70, t=2, c=20).local(N=-1000)
    ),
    "check": lambda: wb.check(example("channel-cantilever"), expect="229.7 kN"),
    "tie": lambda: wb.buckle(on_forks().load(x=L, Fx=1000)),
    "hostile": lambda: wb.buckle(hostile(), modes=2),
}
KINDS = tuple(_ANALYSES)


@functools.cache
def solved(kind):
    return _ANALYSES[kind]()


class Page(HTMLParser):
    """The elements of a page, its visible text, and its tables as lists of {heading: cell}."""

    def __init__(self, source):
        super().__init__()
        self.elements, self.pieces, self._tables, self._cell, self._code = [], [], [], None, False
        self.feed(source)
        self.text = " ".join(" ".join(self.pieces).split())
        self.tables = [[dict(zip(head, row, strict=True)) for row in rows] for head, *rows in self._tables]

    def handle_starttag(self, name, attributes):
        self.elements.append((name, dict(attributes)))
        self._code = name in ("script", "style")
        if name == "table":
            self._tables.append([])
        elif name == "tr":
            self._tables[-1].append([])
        elif name in ("td", "th"):
            self._cell = []

    def handle_endtag(self, name):
        self._code = False
        if name in ("td", "th"):
            self._tables[-1][-1].append(" ".join("".join(self._cell).split()))
            self._cell = None

    def handle_data(self, data):
        if not self._code:
            self.pieces.append(data)
            if self._cell is not None:
                self._cell.append(data)

    def table(self, heading):
        """The first table with this column."""
        return next(rows for rows in self.tables if rows and heading in rows[0])

    def attributes(self, name):
        return [attributes for own, attributes in self.elements if own == name]
