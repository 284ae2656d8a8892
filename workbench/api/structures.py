"""Reading the structure that a script hands in."""

from ...engine.errors import InputError, quote
from ..geometry.drawing import Drawing
from ..geometry.tagging import tag_lines
from ..objects.base import is_a
from ..objects.part import all_parts
from ..objects.structure import Structure, StructureObject
from .transaction import settle


def require_structure(structure: object) -> None:
    if not is_a(structure, Structure):
        raise InputError(f"{quote(getattr(structure, 'Label', structure))} is not a Kingpost structure")
    settle(structure.Document)


def drawing_of(structure: StructureObject) -> Drawing:
    require_structure(structure)
    return structure.Proxy.drawing(structure)


def tagged_drawing(structure: StructureObject) -> Drawing:
    """The drawing, with keys that can be stored. Call within an undo step."""
    tag_lines(structure, all_parts(structure), structure.Proxy.drawing(structure))
    return structure.Proxy.drawing(structure)
