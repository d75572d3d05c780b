"""Tables as spreadsheets save them, and the files that a sweep writes."""

import csv
import json

import numpy as np
import pytest
from study_models import column, euler

import warpbeam as wb
from warpbeam.cli import main

LENGTH, FORCE = "members.strut.length", "loads.0.Fx"
PLAIN = f"name,{LENGTH},{FORCE}\nTräger,2500.5,-1.25 kN\nb,6000,-1000\n"
GERMAN = f"name;{LENGTH};{FORCE}\r\nTräger;2500,5;-1,25 kN\r\nb;6000;-1000\r\n"
SAVED = {
    "plain": PLAIN.encode(),
    "marked": PLAIN.encode("utf-8-sig"),
    "mac": PLAIN.replace("\n", "\r").encode(),
    "german": GERMAN.encode("cp1252"),
    "grouped": GERMAN.replace("2500,5", "2.500,5").replace("6000", "6.000").replace("1000", "1.000").encode(),
    "french": GERMAN.replace("2500", "2\u202f500").replace("6000", "6\xa0000").encode(),
    "swiss": PLAIN.replace(",", ";").replace("2500", "2’500").encode("cp1252"),
    "american": PLAIN.replace("2500.5", '"2,500.5"').replace("6000", '"6,000"').encode(),
    "full width": PLAIN.replace("2500.5", "２５００．５").encode(),
    "accounting": PLAIN.replace("-1.25 kN", "(1250)").replace("-1000", "1000-").encode(),
    "no units": PLAIN.replace("Träger", ",-,-\nTräger").encode(),
    "one dash": PLAIN.replace("Träger", ",-,\nTräger").encode(),
    "fenced": f"```csv\n{PLAIN}```\n".encode(),
    "wide brackets": f"name,{LENGTH} （m）,{FORCE}\nTräger,2.5005,-1250\nb,6,-1000\n".encode(),
    "exponent": GERMAN.replace("6000", "6,000E+03").encode(),
    "unicode text": GERMAN.replace(";", "\t").encode("utf-16"),
    "declared": ("sep=|\n" + PLAIN.replace(",", "|")).encode(),
    "padded": (
        ";;;\r\nStudy of strut.toml, rev.2;;;\r\n" + GERMAN.replace("\r\n", ";\r\n;;;\r\n\r\n")
    ).encode(),
    "spaced": f'name , "{LENGTH}" , {FORCE}\n"Träger" , 2500.5 , −1250\n# note\nb , 6000 , -1000'.encode(),
    "units above": f"name,{LENGTH} (m),{FORCE} [kN]\nTräger,2.5005,-1.25\nb,600 cm,-1\n".encode(),
    "units below": f"name;{LENGTH};{FORCE}\n;[m];kN\nTräger;2,5005;-1,25\nb;6;-1\n".encode(),
}


@pytest.fixture
def run(tmp_path):
    def sweep(content, **options):
        (path := tmp_path / "table.csv").write_bytes(
            content.encode() if isinstance(content, str) else content
        )
        return wb.sweep(column(), path, **options)

    return sweep


@pytest.mark.parametrize("form", SAVED)
def test_every_form_of_one_table_reads_alike(run, form):
    assert [(dict(row.labels), dict(row.inputs), row.problem) for row in run(SAVED[form])] == [
        ({"name": "Träger"}, {LENGTH: 2500.5, FORCE: -1250}, None),
        ({"name": "b"}, {LENGTH: 6000, FORCE: -1000}, None),
    ]


def test_one_column_keeps_its_decimal_commas(run):
    assert run(f"{LENGTH} (m)\n2,5\n3,125\n")[LENGTH].tolist() == [2500, 3125]


@pytest.mark.parametrize(
    "text", ["n;{}\na;6.000", "n\t{}\na\t6.000", "{}\n6.000", "n;{}\na;6.000\nb;2,5\nc;2.5"]
)
def test_a_number_with_two_readings_is_refused_until_the_mark_is_named(run, text):
    with pytest.raises(wb.InputError, match=r'table.csv: line 2: "6.000" is ambiguous.*--decimal'):
        run(text.format(LENGTH))
    assert run(text.format(LENGTH), decimal="comma")[LENGTH][0] == 6000
    assert run(text.format(LENGTH), decimal="point")[LENGTH][0] == 6


def test_a_reading_that_rests_on_other_cells_is_stated(run):
    assert '"6.000" is read as 6000' in run(SAVED["grouped"]).warnings[0]


def test_a_row_split_by_its_decimal_commas_fails_alone(run):
    result = run(f"{LENGTH},{FORCE}\n2500,5,-1000\n6000,-1000\n01. Mai,-1000\n")
    assert "line 2 has more cells" in result.rows[0].problem
    assert result.rows[1].factor == pytest.approx(euler(), rel=1e-4)
    assert "Mai" in result.rows[2].problem


def test_a_split_row_cannot_hide_in_a_column_without_a_heading(run):
    result = run(f"{LENGTH},{FORCE},\n2500,5,-1000\n6000,-1000,\n")
    assert "no heading" in result.warnings[-1]


def test_truth_in_another_language(run):
    result = run("supports.1.buckling_only;loads.0.constant\nFALSCH;FAUX\nFALSCH;WAHR\n")
    assert result["loads.0.constant"].tolist() == [False, True]


def test_numbers_that_change_nothing_are_pointed_out(run):
    result = run(f"No.,#test,depth,{LENGTH}\n1,5,300,2000\n")
    assert len(result.warnings) == 1 and '"depth" is copied and changes nothing' in result.warnings[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "empty"),
        (b"PK\x03\x04abc", "workbook"),
        (bytes(range(256)), "not a text file"),
        ("1,2\n3,4\n", "no column is headed"),
        (f"{LENGTH}\n", "no rows"),
        (f"{LENGTH},{LENGTH}\n1,2\n", "varied twice"),
        (f'{LENGTH},name\n1,"a\n2,b\n3,c\n', "line 2.*never closed"),
        (f'{LENGTH},name\n1,"a\n2,b\n3,"c\n4,d\n', "line 2.*quote"),
        (f"{LENGTH}\nkN\n2\n", "wrong dimension"),
        (f"{LENGTH} {FORCE}\n2000 -1000\n", "members.strut"),
    ],
)
def test_what_is_no_table_is_refused(run, content, message):
    with pytest.raises(wb.InputError, match=message):
        run(content)


def test_text_cannot_become_a_formula_and_numbers_stay_numbers(tmp_path):
    texts = ["=1+1", "+A1", "-A1", "@SUM(A1)", "\t=1", " =1", "a;=1", "a\n=1", "＝1", '"=1']
    table = {"=name": texts, FORCE: [-1000] * 9 + ["=cmd|x"], "#offset": ["-5.5"] * 10}
    path = wb.sweep(column(), table).save(tmp_path / "out.csv")
    for separator in ",;\t":
        cells = [
            c
            for row in csv.reader(path.read_text("utf-8-sig").splitlines(), delimiter=separator)
            for c in row
        ]
        assert {c for c in cells if c.strip().startswith(tuple("=+-@＝"))} <= {"-1000", "-5.5"}
    first = next(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    assert (first["'=name"], first["#offset"], first[f"{FORCE} (N)"]) == ("'=1+1", "-5.5", "-1000")


@pytest.mark.parametrize(
    ("form", "start"), [("plain", "Träger,2500.5,-1250,"), ("german", "Träger;2500,5;-1250;")]
)
def test_results_are_written_as_the_table_was_and_read_back(run, tmp_path, form, start):
    result = run(SAVED[form])
    path = result.save(tmp_path / "out.csv")
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    assert path.read_text("utf-8-sig").splitlines()[1].startswith(start)
    again = wb.sweep(column(), path)
    assert again["factor"] == pytest.approx(result["factor"], rel=1e-12)
    assert {"#factor", "#Ncr (N)"} <= set(again.columns) and not again.warnings


@pytest.mark.long
def test_the_chart_has_a_line_for_each_setting_and_keeps_text_as_text(tmp_path):
    data = column().to_dict() | {"title": r"$\broken{$ <b>"}
    ranges = {"sections.main.Iz": "100 cm4, 200 cm4", LENGTH: "2 m:6 m:3"}
    result = wb.sweep(wb.Model.from_dict(data), vary=ranges)
    [axes] = result.chart(y="Ncr").axes
    lines = [line.get_xydata() for line in axes.lines if line.get_linestyle() == "-"]
    assert np.array(lines) == pytest.approx(
        np.array([[[x, euler(1000 * x, Iz)] for x in (2, 4, 6)] for Iz in (1e6, 2e6)]), rel=1e-4
    )
    assert (axes.get_xlabel(), axes.get_ylabel()) == (
        f"Length of member {LENGTH.split('.')[1]} (m)",
        "Critical force Ncr (kN)",
    )
    [ring] = (line.get_xydata() for line in axes.lines if line.get_fillstyle() == "none")
    assert ring[0] == pytest.approx([6, euler(6000, 1e6)], rel=1e-4)
    [legend] = axes.figure.legends
    assert legend.get_texts()[-1].get_text() == f"lowest: {euler(6000, 1e6):.4g} kN\nat 6 m, 100 cm4"
    assert legend.get_title().get_text().startswith("Second moment Iz of section")
    assert "<b>" not in result.save(tmp_path / "chart.svg").read_text()
    with pytest.raises(wb.InputError, match="no row has a value of Mcr"):
        result.chart(y="Mcr")


@pytest.fixture
def command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    column().write("strut.toml")
    (tmp_path / "table.csv").write_text(f"name,{LENGTH}\n\x1b[2J[red]a,2 m\nb,-1\n")
    return lambda *words: main(["sweep", "strut.toml", *words])


@pytest.mark.long
def test_the_command_prints_one_object_and_writes_its_files(command, tmp_path, capsys):
    assert command("table.csv", "--json", "-o", "out.json", "--png", "out.png") == 0
    out, err = capsys.readouterr()
    answer = json.loads(out)
    assert answer == json.loads((tmp_path / "out.json").read_text()) and not err
    assert answer["units"] == {"force": "N", "length": "mm"}
    assert [row["factor"] for row in answer["rows"]] == [pytest.approx(euler(2000), rel=1e-4), None]
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")


def test_the_table_may_follow_an_option_and_text_cannot_steer_the_terminal(command, capsys):
    assert command("--workers", "1", "table.csv") == 0
    out = capsys.readouterr().out
    assert "\x1b" not in out and "[red]a" in out and "error: row 2: members.strut.length" in out


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        (["table.csv", "-o", "table.csv"], 2, "is an input"),
        (["table.csv", "-o", "out.xlsx"], 2, "cannot tell what to write"),
        (["table.csv", "-o", "missing/out.csv"], 2, "does not exist"),
        (["table.csv", "--png", "out.png", "--y", "Mcrit"], 2, 'did you mean "Mcr"'),
        (["tabel.csv"], 2, 'did you mean "table.csv"'),
        (["--vary", LENGTH], 2, "PATH=RANGE"),
        (["--vary", f"{LENGTH}=-1,-2"], 2, "no row could be solved"),
        (["--vary", "supports.0.fix=fork"], 3, "mechanism"),
    ],
)
def test_the_command_fails_with_its_reason(command, capsys, words, status, message):
    assert command(*words) == status
    assert message in capsys.readouterr().err


def test_a_sweep_that_solves_nothing_leaves_earlier_results(command, tmp_path):
    (tmp_path / "out.csv").write_text("earlier")
    assert command("--vary", f"{LENGTH}=-1,-2", "-o", "out.csv") == 2
    assert (tmp_path / "out.csv").read_text() == "earlier"


def test_rows_survive_a_file_that_another_program_has_locked(command, tmp_path, monkeypatch, capsys):
    replace = type(tmp_path).replace

    def locked(self, target):
        if target.name == "out.csv":
            raise PermissionError(13, "Permission denied")
        return replace(self, target)

    monkeypatch.setattr(type(tmp_path), "replace", locked)
    assert command("table.csv", "-o", "out.csv") == 2
    assert "out.new.csv" in capsys.readouterr().err and "flexural" in (tmp_path / "out.new.csv").read_text()
