"""Programs and model files that worked with a release keep working."""

import frozen
import pytest

import warpbeam as wb

# Wording, the mesh and round-off may change; their keys may not.
FREE = {"warnings", "error", "dofs", "imbalance", "curve", "text", "examples", "shares", "walls"}
# The place of a peak, or of a flat minimum, moves far more than its value.
LOOSE = {"x", "y", "z", "half_wavelength", "difference"}


def assert_kept(now, then, path="", scale=0.0):
    """Everything that was there still is, and numbers are within 0.1 % of the largest of their kind."""
    key = path.rpartition(".")[2]
    if key in FREE or (key in LOOSE and not isinstance(then, list)):
        assert isinstance(now, type(then)) or isinstance(then, int | float), path
    elif isinstance(then, dict):
        for name, value in then.items():
            assert name in now, f"{path}.{name} is gone"
            assert_kept(now[name], value, f"{path}.{name}")
    elif isinstance(then, list):
        assert len(now) >= len(then), path
        largest = max((abs(value) for value in then if isinstance(value, float)), default=0.0)
        for new, old in zip(now, then, strict=False):
            assert_kept(new, old, f"{path}[]", largest)
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=1e-3, abs=1e-3 * scale + 1e-9), path
    elif not isinstance(then, str) or key in ("kind", "case", "force", "length", "verdict"):
        assert now == then, path


@pytest.mark.parametrize(
    ("command", "result"), frozen.load("results.json").items(), ids=frozen.load("results.json")
)
def test_frozen_models_give_their_results_under_the_same_keys(command, result):
    assert_kept(frozen.run(command), result)


@pytest.mark.parametrize(
    ("name", "tables"), frozen.load("models.json").items(), ids=frozen.load("models.json")
)
def test_frozen_models_open_whole_and_survive_writing(name, tables, tmp_path):
    assert frozen.tables(frozen.MODELS / name) == tables
    for suffix in (".toml", ".json"):
        wb.read(frozen.MODELS / name).write(tmp_path / f"copy{suffix}")
        assert frozen.tables(tmp_path / f"copy{suffix}") == tables


def test_every_call_that_worked_still_does():
    surface = frozen.python_surface()
    for name, then in frozen.load("python.json").items():
        assert name in surface, f"{name} is gone"
        now = surface[name] or []
        ordered = [parameter for parameter in then or [] if "POSITIONAL" in parameter[1]]
        assert now[: len(ordered)] == ordered, name
        assert [parameter for parameter in then or [] if parameter not in now] == [], name
        added = [parameter for parameter in now if parameter not in (then or [])]
        assert all(default != "required" or kind.startswith("VAR") for _, kind, default in added), name


def test_every_command_line_that_worked_still_does():
    now, then = frozen.command_surface(), frozen.load("commands.json")
    assert then.keys() - now.keys() == set()
    assert [name for name, required in now.items() if required and not then.get(name, "#0" in name)] == []


def test_a_later_format_is_refused():
    with pytest.raises(wb.InputError, match="format"):
        wb.Model.from_dict({"format": 2})
