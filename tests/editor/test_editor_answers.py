"""What the editor's server says of a text."""

from warpbeam.editor.drawing import ITEM_KINDS
from warpbeam.fem.model import Detail, Load


def test_every_kind_of_load_and_detail_can_be_drawn():
    kinds = [kind for base in (Load, Detail) for kind in base.__subclasses__()]
    assert [kind for kind in kinds if kind.__module__ == Load.__module__ and kind not in ITEM_KINDS] == []
