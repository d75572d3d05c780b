import functools

import pytest
from editor_browser import OpenEditor


@pytest.fixture
def editor(chromium, tmp_path):
    """Opens the page on a file with this text, or on the start view. A console error fails the test."""
    opened = []

    def open_editor(text=None, name="beam.toml", **device):
        if text is not None:
            (tmp_path / name).write_text(text, encoding="utf-8")
        opened.append(OpenEditor(chromium, tmp_path, None if text is None else name, **device))
        opened[-1].restart()
        return opened[-1]

    yield open_editor
    for one in opened:
        one.close()
    assert [fault for one in opened for fault in one.faults] == []


@pytest.fixture
def quick_editor(editor):
    """The same, but the shell's check never starts, which saves most of a test's time."""
    return functools.partial(editor, jobs=False)
