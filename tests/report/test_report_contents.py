"""What a report says. The figures are held against closed forms, to the digits that are printed."""

import math
import subprocess
import sys

import pytest
from report_cases import HOSTILE, E, L, Page, colonnade, example, hostile, i_beam, on_forks, solved, steel

import warpbeam as wb
from warpbeam.presenters.outputs import write_report
from warpbeam.report.browser import assets
from warpbeam.report.parts import markup
from warpbeam.view.render import software_renderer


@pytest.fixture
def page(tmp_path, monkeypatch):
    monkeypatch.setattr(software_renderer, "OVERSAMPLING", 1)  # Nobody looks at these pictures.

    def written(result):
        write_report(result, tmp_path / "report.html")
        return Page((tmp_path / "report.html").read_text(encoding="utf-8"))

    return written


def near(text, value):
    return float(text.split()[0]) == pytest.approx(value, rel=6e-4)


@pytest.mark.long
def test_a_pinned_column_shows_its_euler_load_and_length(page):
    shown = page(wb.buckle(on_forks().load(x=L, Fx=-1000), modes=2))
    euler = math.pi**2 * E * 6e6 / L**2 / 1000
    first, second = shown.table("Load factor")
    assert near(first["Load factor"], euler) and near(second["Load factor"], 4 * euler)
    assert first["Kind"] == "flexural" and first["Mesh error (estimated)"].endswith("%")
    (member,) = shown.table("Ncr (kN)")
    assert near(member["Ncr (kN)"], euler) and near(member["Lcr about z (m)"], L / 1000)
    assert "Zero throughout: w and φ." in shown.text
    assert "Stand-in outline" in shown.text and "taken as zero: Iw" in shown.text
    assert f"warpbeam {wb.__version__}" in shown.text


@pytest.mark.long
def test_a_propped_cantilever_shows_its_reactions_and_its_peaks_between_nodes(page):
    model = steel().section("bar", shape="rectangle", h=200, b=50).member("beam", length=L, elements=1)
    shown = page(wb.static(model.support(x=0, fix="clamped").support(x=L, fix="uz").load(qz=-10)))
    assert [row["Fz (kN)"] for row in shown.table("Support")] == ["25.00", "15.00", "40.00"]
    # 9qL²/128 at 5L/8, and qL²/8 at the wall.
    assert "-11.25 at 2.500" in shown.text
    assert "My from -11.25 to 20.00 kNm" in [svg.get("aria-label") for svg in shown.attributes("svg")]
    deflection = (39 + 55 * math.sqrt(33)) / 65536 * 10 * L**4 / (E * 50 * 200**3 / 12)
    assert f"-{deflection:.3f} at {L * (15 - math.sqrt(33)) / 16000:.3f}" in shown.text
    (stress,) = shown.table("Utilisation")
    assert abs(float(stress["Normal (MPa)"])) == 60.0 and near(stress["Utilisation"], round(60 / 355, 3))


@pytest.mark.long
def test_moments_side_by_side_share_one_unit(page):
    shown = page(wb.static(on_forks().load(qz=-10, qy=0.01)))
    middle = next(row for row in shown.table("x (m)") if row["x (m)"] == "2.000")
    assert (middle["My (kNm)"], middle["Mz (kNm)"].lstrip("-")) == ("-20.00", "0.02000")


@pytest.mark.long
def test_a_frequency_is_in_hertz(page):
    first = page(wb.vibrate(on_forks(), modes=1)).table("Frequency (Hz)")[0]
    hertz = math.pi / 2 / L**2 * math.sqrt(E * 6e6 / (7.85e-9 * 5000))
    assert near(first["Frequency (Hz)"], hertz) and near(first["Period (s)"], 1 / hertz)


@pytest.mark.long
def test_the_input_has_its_units_and_its_resolved_points(page):
    model = on_forks(shape="channel", h=156, b=100, tw=3, tf=3)
    model.support(x="L/2", springs={"uy": "500 kN/m"}, at="top_tip", buckling_only=True)
    model.support(span=[0, 1000], springs={"rx": 20}, shear={"uy": "3 kN"}, at=[0, 10], offset=[1, 2])
    model.load(qz=["-1 kN/m", "-2 kN/m"], span=[0, "2 m"]).load(
        x=L, My="1 kNm", lever=[1, 0, 0], constant=True
    )
    model.mass(x=1000, mass="50 kg")
    shown = page(wb.buckle(model))
    supports, loads = shown.table("Holds"), shown.table("Load")
    point = "y, z (mm)"
    # On the mid-line the flanges are 98.5 long and 153 apart.
    centroid, shear_centre = 98.5**2 / (2 * 98.5 + 153), 3 * 98.5**2 / (6 * 98.5 + 153)
    assert (supports[2]["Point"], supports[2][point]) == ("top tip", f"({98.5 - centroid:.4g}, 76.5)")
    assert supports[2]["Holds"] == "spring uy = 500 kN/m; in buckling only"
    assert supports[3][point] == "(1, 12)" and supports[3]["Where"] == "from x = 0 to 1000 mm"
    assert supports[3]["Holds"] == "spring rx = 0.02 kNm/rad/m; shear panel uy = 3 kN"
    assert loads[0][point].endswith(f" and ({-centroid - shear_centre:.4g}, 0)")
    assert loads[0]["Point"] == "centroid (along), shear centre (across)"
    assert loads[0]["Load"] == "qz = -1 kN/m to -2 kN/m"
    assert loads[1]["Load"] == "My = 1 kNm; a couple on the lever (1, 0, 0); constant"
    assert shown.table("Mass")[0]["Mass"] == "50 kg"
    assert shown.table("ν")[0]["Density (kg/m3)"] == "7850"


@pytest.mark.long
def test_a_model_in_pounds_and_inches_is_reported_in_them(page):
    shown = page(wb.buckle(example("sheeted-stiffener")))
    assert shown.table("E (ksi)")[0]["E (ksi)"] == "10500"
    assert near(shown.table("Ncr (kip)")[0]["Ncr (kip)"], math.pi**2 * 10500 * 6.05 / 60**2)
    assert "MPa" not in shown.text and " mm" not in shown.text


@pytest.mark.long
def test_combinations_are_listed_with_the_governing_one_first_and_loads_as_typed(page):
    model = on_forks().load(x=L, Fx=-1000, case="dead")
    shown = page(wb.buckle(model.combination("light", dead=1.0).combination("heavy", dead=2.0)))
    heavy, light = shown.table("Case or combination")
    assert near(light["Lowest load factor"], 2 * float(heavy["Lowest load factor"]))
    assert "governs" in heavy[""] and not light[""]
    assert shown.table("Load")[0]["Load"] == "Fx = -1 kN"
    assert shown.table("Cases")[1] == {"Combination": "heavy", "Cases": "2 × dead"}


@pytest.mark.long
def test_a_taper_shows_both_its_sections(page):
    model = steel().section("deep", shape="I", h=600, b=150, tw=7, tf=10)
    model.section("slim", shape="I", h=300, b=150, tw=7, tf=10)
    model.member("arm", length=L, section="deep", section_end="slim").support(x=0, fix="clamped")
    shown = page(wb.buckle(model.load(qz=-1, at="top")))
    assert shown.table("Nodes")[0]["Section"] == "deep → slim"
    assert "top (0, 300) to (0, 150)" in shown.text
    assert shown.text.count("Sectorial coordinate") == 2


@pytest.mark.long
def test_a_large_frame_has_diagrams_of_the_members_that_matter(page):
    shown = page(wb.buckle(colonnade(120)))
    assert shown.table("Load factor")[0]["Share of the strain energy"] == "post119 100 %"
    assert shown.table("Ncr (kN)")[0]["Member"] == "post119"
    assert len(shown.table("Ncr (kN)")) == len(shown.table("Nodes")) == 120
    assert "The next 5 members" in shown.text and "post119 from foot119" in shown.text
    assert len(shown.attributes("svg")) < 25


def test_a_table_that_is_cut_off_says_so():
    shown = Page(markup.table(markup.Column("n", list("abcde")), most=3))
    assert len(shown.table("n")) == 3 and "The first 3 of 5 rows." in shown.text


def test_a_structure_that_never_buckles_says_so(report_of):
    shown = Page(report_of("tie").read_text(encoding="utf-8"))
    assert "never buckle" in shown.text and "The unloaded structure" in shown.text


@pytest.mark.long
def test_a_section_in_tension_has_a_report_without_a_view(page):
    shown = page(wb.local(steel().section("box", shape="box", h=200, b=100, t=4).local(N=1000)))
    assert "does not buckle" in shown.text and not shown.attributes("script")


@pytest.mark.long
def test_a_hand_check_shows_its_verdict_and_every_step(report_of):
    result, shown = solved("check"), Page(report_of("check").read_text(encoding="utf-8"))
    assert shown.text.index("it is unsafe") < shown.text.index("Critical load factor")
    assert result.sheets
    for sheet in (one.for_people() for one in result.sheets):
        assert sheet.title in shown.text
        assert all(step.numbers in shown.text and step.result in shown.text for step in sheet.steps)
    assert len(shown.table("Hand factor")) == len(result.checks)


@pytest.mark.long
def test_warnings_stand_before_the_chapters(page):
    result = wb.buckle(example("edge-support"))
    text = page(result).text
    assert result.diagnostics
    assert all(0 < text.index(one.message) < text.index("Contents") for one in result.diagnostics)


@pytest.mark.long
@pytest.mark.parametrize("analysis", ["buckle", "static", "check"])
def test_names_stay_text(page, analysis):
    shown = page(getattr(wb, analysis)(hostile(), case=HOSTILE))
    assert shown.table("Nodes")[0]["Member"] == HOSTILE and shown.pieces.count(HOSTILE) > 4
    assert len(shown.attributes("script")) == 2
    assert all(image["src"].startswith("data:") for image in shown.attributes("img"))
    assert not shown.attributes("u") and not any("onerror" in attributes for _, attributes in shown.elements)


@pytest.mark.long
def test_a_failure_leaves_the_earlier_report(tmp_path, monkeypatch):
    def interrupted():
        raise KeyboardInterrupt

    path = tmp_path / "report.html"
    path.write_text("earlier")
    with pytest.raises(wb.InputError, match="Model has no report or picture: give the result of"):
        write_report(i_beam(), path)
    monkeypatch.setattr(assets, "scripts", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_report(solved("tie"), path)
    assert [(file, file.read_text()) for file in tmp_path.iterdir()] == [(path, "earlier")]
    with pytest.raises(wb.InputError, match="does not exist"):
        write_report(solved("tie"), tmp_path / "missing" / "report.html")


@pytest.mark.long
def test_the_command_writes_a_report_without_loading_opengl(tmp_path):
    example("fork-beam").write(tmp_path / "beam.toml")
    script = (
        "import sys; from warpbeam.cli import main;"
        "assert not main(['buckle', 'beam.toml', '--report', 'beam.html']);"
        "assert not {'pyvista', 'vtkmodules', 'matplotlib.pyplot'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, check=True, capture_output=True)
    assert b"webgl2" in (tmp_path / "beam.html").read_bytes()


@pytest.mark.long
def test_a_catalogue_section_keeps_its_designation_beside_its_name(tmp_path):
    model = wb.Model().material("steel", E=210e3, nu=0.3).section("main", catalog="heb300")
    model.member("post", length=4000).support(x=0, fix="clamped").load(x="L", Fx=-1000)
    wb.buckle(model).save(tmp_path / "post.html")
    assert "<small>HE 300 B, h\xa0=\xa0300" in (tmp_path / "post.html").read_text(encoding="utf-8")
