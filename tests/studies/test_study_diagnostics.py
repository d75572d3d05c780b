"""The diagnostics of sweeps and bracing studies, and the table of analyses."""

import gzip
import pickle
from pathlib import Path

import pytest
from study_models import LOAD, column, euler

import warpbeam as wb
from warpbeam.cli import main
from warpbeam.fem.units import LENGTH as A_LENGTH
from warpbeam.studies import rows

LENGTH = "members.strut.length"


def codes(result):
    return [(one.code, one.severity) for one in result.diagnostics]


def box_column(t):
    """With t = 2 its walls buckle at 19 MPa, and with t = 20 at 2100 MPa."""
    data = column().to_dict()
    data["sections"]["main"] = {"shape": "box", "h": 400, "b": 400, "t": t}
    return wb.Model.from_dict(data)


def test_a_failed_row_has_its_error_among_its_diagnostics():
    result = wb.sweep(column(), [{"supports.0.fix": "fork"}, {"supports.0.fix": None}])
    failed, empty = result.rows
    assert codes(failed) == [("mechanism", "error")] and failed.problem and not failed.warnings
    assert codes(empty) == [("empty-cell", "warning")] and empty.diagnostics[0].path == "supports[0].fix"
    assert codes(result) == [("rows-failed", "warning"), ("rows-warned", "warning")]
    answer = result.to_dict()
    assert answer["rows"][0]["diagnostics"][0]["code"] == "mechanism"
    assert answer["diagnostics"][0]["code"] == "rows-failed"
    assert pickle.loads(pickle.dumps(failed)) == failed


def test_a_failed_row_of_the_first_release_has_its_error_too():
    path = Path(__file__).parents[1] / "compatibility" / "pickles-1.0.0" / "sweep-sections.pickle.gz"
    row = pickle.loads(gzip.decompress(path.read_bytes()))[0].rows[2]
    assert [(one.severity, one.text) for one in row.diagnostics] == [("error", row.problem)]


@pytest.mark.long
def test_an_unscreened_sweep_reports_walls_that_buckle_first():
    # At 15 m the column buckles at about 230 MPa.
    model = box_column(20)
    assert codes(wb.sweep(model, vary={LENGTH: [15000, 16000]})) == []
    thin = wb.sweep(model, vary={LENGTH: [15000], "sections.main.t": [2, 20]})
    assert codes(thin) == [("rows-unscreened", "unsafe")] and "row 1" in thin.warnings[0]


@pytest.mark.long
def test_unsafe_rows_are_marked_in_the_table_and_the_chart(tmp_path, capsys):
    tube = wb.Model().material("steel", E=210e3, nu=0.3).section("tube", shape="tube", d=200, t=2)
    tube.local(N=-1, lengths=[15, 25, 40]).write(tmp_path / "tube.toml")
    assert main(["sweep", str(tmp_path / "tube.toml"), "--vary", "local.N=-2"]) == 0
    assert "UNSAFE: row 1: " in capsys.readouterr().out
    result = wb.sweep(tube, vary={"local.N": [-2]})
    assert codes(result) == [("rows-unsafe", "unsafe")]
    assert "unsafe side" in result.chart().axes[0].get_title()


@pytest.mark.long
def test_a_bracing_study_states_its_limits():
    result = wb.brace(box_column(2).support(x="L", springs={"rz": 1}), fractions=[])
    assert any("local buckling" in text for text in result.warnings)
    stocky = wb.brace(column().support(x="L/2", springs={"uy": 1}), fractions=[])
    assert "perfect structure" in stocky.to_dict()["assumption"] and not stocky.diagnostics


def test_a_spring_on_a_held_degree_of_freedom_is_refused():
    with pytest.raises(wb.InputError) as caught:
        wb.brace(column().support(x="L/2", fix="uy", springs={"uy": 1}))
    assert [(one.code, one.path) for one in caught.value.diagnostics] == [
        ("idle-spring", "supports[2].springs.uy")
    ]


def test_one_entry_adds_an_analysis(monkeypatch, tmp_path):
    def effective_length(model, job):
        return rows.Outcome((6000 * (euler() / wb.buckle(model).modes[0].factor) ** 0.5,))

    entry = rows.SweepAnalysis(effective_length, {"Lcr": A_LENGTH}, lambda model, case: model.structure())
    monkeypatch.setitem(rows.ANALYSES, "length", entry)
    result = wb.sweep(
        column(), vary={LENGTH: [2000, 3000], "loads.0.Fx": [-LOAD]}, analysis="length", workers=1
    )
    assert [row.Lcr for row in result] == result["Lcr"].tolist() == pytest.approx([2000, 3000], rel=1e-4)
    assert "Lcr (mm)" in result.save(tmp_path / "rows.csv").read_text(encoding="utf-8")
    assert result.chart().axes[0].get_ylabel().startswith("Lcr")


def test_saving_never_replaces_the_table(tmp_path):
    (table := tmp_path / "table.csv").write_text(f"{LENGTH}\n2000\n")
    with pytest.raises(wb.InputError):
        wb.sweep(column(), table).save(table)
    assert table.read_text() == f"{LENGTH}\n2000\n"
