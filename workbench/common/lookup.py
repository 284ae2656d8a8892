"""Look-ups in documents, which FreeCAD's stubs type too loosely."""

from __future__ import annotations

from typing import cast

import FreeCAD


def link_target(obj: FreeCAD.DocumentObject) -> FreeCAD.DocumentObject:
    """What a link finally points to; any other object itself."""
    return cast("FreeCAD.DocumentObject", obj.getLinkedObject(True))


def is_link(obj: FreeCAD.DocumentObject) -> bool:
    """A link passes attribute look-ups on to its target, so it can be mistaken for it."""
    return link_target(obj) is not obj


def find_document(name: str) -> FreeCAD.Document | None:
    return FreeCAD.getDocument(name) if name in FreeCAD.listDocuments() else None
