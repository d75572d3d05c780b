"""Rendered pictures, the window's keys, and the flags of the command line."""

import json
import os
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest
from PIL import Image
from view.view_models import L, beam, choose, example

import warpbeam as wb
from warpbeam import examples
from warpbeam.cli import main
from warpbeam.presenters.lookup import drawable
from warpbeam.view.render import opengl

MODEL = str(examples.files()["braced-beam"])
RED, BLUE = (214, 39, 40), (64, 48, 159)
linux = pytest.mark.skipif(sys.platform != "linux", reason="it hides Linux's display and OpenGL libraries")


def share(image, colour):
    """Of the pixels left of the colour bar, those near a colour."""
    pixels = np.asarray(image.convert("RGB"), dtype=float)[:, : int(0.85 * image.width)]
    return (np.linalg.norm(pixels - colour, axis=2) < 45).mean()


def test_a_png_shows_the_mode_and_the_load_and_keeps_its_title_as_text(tmp_path, capfd):
    title = r"$\frac{$ <b> | 100 % " + "long " * 60
    wb.buckle(beam(loads=[{"qz": -1, "at": "top"}], title=title)).save(tmp_path / "mode.png")
    image = Image.open(tmp_path / "mode.png")
    assert image.width == 1600
    assert share(image, BLUE) > 0.002
    assert share(image, RED) > 0.001
    assert capfd.readouterr() == ("", "")


@pytest.mark.long
def test_a_model_that_never_buckles_is_drawn_alone(tmp_path):
    result = wb.buckle(beam(loads=[{"x": L, "Fx": 1e3}]))
    assert not result.modes
    result.save(tmp_path / "model.png")
    image = Image.open(tmp_path / "model.png")
    assert share(image, BLUE) == 0
    assert share(image, RED) > 0


@pytest.mark.long
def test_a_gif_swings_and_loops(tmp_path):
    wb.vibrate(beam()).save(tmp_path / "mode.gif")
    with Image.open(tmp_path / "mode.gif") as gif:
        assert (gif.n_frames, gif.info["loop"]) == (24, 0)
        frames = []
        for index in (0, 1, 12, 23):
            gif.seek(index)
            frames.append(np.asarray(gif.convert("L"), dtype=float))
    assert (abs(frames[0] - frames[2]) > 30).mean() > 0.01
    assert (frames[1] == frames[3]).all()


@pytest.mark.long
def test_in_a_notebook_plot_returns_the_picture(monkeypatch):
    shell = SimpleNamespace(kernel=object())
    monkeypatch.setitem(
        sys.modules, "IPython", SimpleNamespace(get_ipython=lambda: shell, version_info=(9, 0))
    )
    image = wb.local(example("box-local")).plot()
    assert image._repr_png_().startswith(b"\x89PNG")
    assert image.width > 1.8 * image.height, "the mode in 3D stands beside the curve"


@pytest.fixture
def with_opengl():
    try:
        opengl.require()
    except opengl.NoGraphics as error:
        pytest.skip(str(error))


@pytest.mark.long
def test_the_window_steps_from_stresses_to_an_imperfection_that_has_none(with_opengl):
    from warpbeam.view.render import pyvista_stage, window

    result = wb.static(beam(imperfection={"mode": 1, "amplitude": 8}), second_order=True)
    with pyvista_stage.plotter((160, 100), off_screen=True) as plotter:
        shown = window.InteractiveWindow(plotter, drawable(result), choose(result), 1)
        shown.step(-1)
        assert (shown.view.shape.name, shown.view.colour) == ("initial", "displacement")


@pytest.mark.long
def test_the_keys_of_the_window_step_scale_colour_and_animate(with_opengl):
    from warpbeam.view.render import pyvista_stage, window

    result = wb.buckle(beam(), modes=2)
    with pyvista_stage.plotter((320, 200), off_screen=True) as plotter:
        shown = window.InteractiveWindow(plotter, drawable(result), choose(result), 1)

        def press(*keys):
            for key in keys:
                plotter.iren.interactor.SetKeySym(key)
                plotter.iren.interactor.InvokeEvent("KeyPressEvent")

        press("Left", "c", "Up", "Up")
        assert plotter.actors["caption"].input.startswith("Mode 2")
        assert (shown.view.colour, shown.view.scale) == ("twist", pytest.approx(2 * shown.view.shape.scale))
        press("Right", "space")
        assert plotter.actors["caption"].input.startswith("Mode 1")
        still = np.array(shown.stage.edges.points)
        shown.started -= window.PERIOD / 2
        plotter.iren.interactor.InvokeEvent("TimerEvent")
        assert not np.array_equal(shown.stage.edges.points, still)
        press("space")
        assert np.array_equal(shown.stage.edges.points, still)


@pytest.mark.long
def test_the_labels_of_the_window_stand_beside_the_beam_and_follow_the_camera(with_opengl):
    from warpbeam.view.render import pyvista_stage, window

    result = wb.buckle(example("braced-beam"))
    with pyvista_stage.plotter((900, 600), off_screen=True) as plotter:
        shown = window.InteractiveWindow(plotter, drawable(result), choose(result), 1)

        def shot():
            plotter.render()
            return np.array(plotter.screenshot(return_img=True), dtype=int).min(axis=2)

        for _ in range(2):
            shown.act(lambda: setattr(shown, "labelled", False))
            bare = shot()
            shown.act(shown.toggle_labels)
            changed = abs(shot() - bare) > 40
            assert changed.sum() > 1000 and (bare[changed] < 250).mean() < 0.05
            plotter.camera.Azimuth(40)
            shown.follow_camera()
            assert not plotter.renderer.HasViewProp(shown.label_layer)
            shown.follow_camera()
            assert plotter.renderer.HasViewProp(shown.label_layer)


@pytest.fixture
def without_opengl(tmp_path):
    """Runs the command where empty files stand in front of the OpenGL libraries."""
    hidden = tmp_path / "libraries"
    hidden.mkdir()
    for library in ("libEGL.so", "libOSMesa.so", "libGL.so"):
        for version in ("", ".1", ".6", ".8"):
            (hidden / (library + version)).touch()
    settings = {key: value for key, value in os.environ.items() if key != "DISPLAY"}

    def run(*words):
        command = [sys.executable, "-m", "warpbeam", *words]
        env = {**settings, "LD_LIBRARY_PATH": str(hidden)}
        return subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, text=True, timeout=200)

    return run


@pytest.mark.long
@linux
def test_without_opengl_or_a_display_only_the_window_fails(without_opengl, tmp_path):
    flags = ["--json", "--png", "mode.png", "--export", "mode.vtu", "--show"]
    done = without_opengl("buckle", MODEL, *flags)
    assert done.returncode == 2
    assert json.loads(done.stdout)["modes"]
    assert "warning" not in done.stderr
    assert "error: --show: there is no display" in done.stderr
    assert (tmp_path / "mode.vtu").exists()
    assert share(Image.open(tmp_path / "mode.png"), BLUE) > 0.002


@pytest.mark.long
def test_a_picture_loads_neither_vtk_nor_matplotlib(tmp_path):
    code = (
        f"import sys, warpbeam as wb; wb.buckle(wb.read({MODEL!r})).save('mode.png');"
        "print(*{'pyvista', 'vtkmodules', 'matplotlib'} & set(sys.modules))"
    )
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, check=True)
    assert done.stdout.strip() == b""


def test_a_display_without_opengl_is_named(monkeypatch):
    monkeypatch.setenv("DISPLAY", "broken")
    monkeypatch.setattr(opengl, "_backend", lambda settings, remedy: "vtkOSOpenGLRenderWindow")
    with pytest.raises(wb.InputError, match="no OpenGL window opens on the display 'broken'"):
        wb.buckle(beam()).plot()


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--png", "beam.toml"], "end its name with .png"),
        (["--gif", "missing/mode.gif"], "does not exist"),
        (["--report", "report.pdf"], "end its name with .html"),
        (["--export", "modes.xyz"], "for every mode use .vtu"),
        (["--mode", "2"], "--modes N sets how many"),
        (["--png", "a.png", "--modes", "2", "--mode", "3"], "add --modes 3"),
        (["--png", "a.png", "--mode", "0"], "count from 1"),
        (["--png", "a.png", "--scale", "inf"], "not a finite number"),
    ],
)
def test_a_mistake_in_the_flags_is_caught_before_solving(flags, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    assert main(["buckle", MODEL, *flags]) == 2
    printed = capsys.readouterr()
    assert not printed.out
    assert message in printed.err
    assert not list(tmp_path.iterdir())


@pytest.mark.long
def test_a_fault_in_one_output_does_not_lose_the_next(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("meshio.write", lambda *args, **options: 1 / 0)
    assert main(["static", MODEL, "--export", "a.vtu", "--png", "a.png", "--colour", "normal"]) == 2
    assert "--export: it failed with ZeroDivisionError" in capsys.readouterr().err
    assert [file.name for file in tmp_path.iterdir()] == ["a.png"]
