"""The structure and the objects that the user has selected."""

from __future__ import annotations

import FreeCAD
import FreeCADGui

from ...engine.errors import InputError
from ..common.lookup import is_link, link_target
from ..objects.base import is_a, is_ours
from ..objects.part import is_part
from ..objects.structure import Structure, StructureObject


def active_structure() -> StructureObject | None:
    """The structure that the selection belongs to; else the document's newest."""
    document = FreeCAD.ActiveDocument
    if document is None:
        return None
    structures = [obj for obj in document.findObjects("App::FeaturePython") if is_a(obj, Structure)]
    if len(structures) > 1 and (selected := FreeCADGui.Selection.getSelection()):
        obj = selected[0]
        users = [obj.Structure] if is_part(obj) else [obj, *obj.InList, *obj.InListRecursive]
        return next((user for user in users if user in structures), structures[-1])
    return structures[-1] if structures else None


def required_structure() -> StructureObject:
    """For a command that is enabled only while there is one."""
    structure = active_structure()
    if structure is None:
        raise InputError("the document has no structure")
    return structure


def selected_sources() -> list[FreeCAD.DocumentObject]:
    """The selected objects that could hold lines. For something seen through a link, that link."""
    found = {}
    for chosen in FreeCADGui.Selection.getSelectionEx("", 0):
        for name in chosen.SubElementNames or [""]:
            path = chosen.Object.getSubObjectList(name) or [chosen.Object]
            obj = next((step for step in path if is_link(step)), path[-1])
            owner = link_target(obj)
            if not is_ours(obj) and (owner.isDerivedFrom("Part::Feature") or owner.hasExtension("App::GroupExtension")):
                found[obj.Name] = obj
    return list(found.values())
