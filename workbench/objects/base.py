"""What all Kingpost's document objects share."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, ClassVar

import FreeCAD

from ...engine.errors import InputError, quote
from . import watcher
from .fields import Field

if TYPE_CHECKING:
    from ..geometry.drawing import Drawing
    from .to_model import Builder

DOCUMENT_FORMAT = 1


class Stateless:
    """Saves nothing of its own, under the names that old and new FreeCAD versions look for."""

    def dumps(self) -> None:
        return None

    def loads(self, state: Any) -> None:
        return None

    __getstate__ = dumps
    __setstate__ = loads


class Proxy(Stateless):
    """Subclasses list their properties in ``FIELDS``."""

    FIELDS: ClassVar[tuple[Field, ...]] = ()
    ICON: ClassVar[str]
    TITLE: ClassVar[str]
    FUNCTION: ClassVar[str]  # of the scripting API, that adds one
    PICK_HINT: ClassVar[str] = ""
    TYPE: ClassVar[str] = "App::FeaturePython"
    _COMMON: ClassVar[tuple[Field, ...]] = (
        Field("Typed", "map", output=True),
        Field("Format", "integer", default=DOCUMENT_FORMAT),
    )

    _installing = False

    @classmethod
    def create(cls, document: Any) -> Any:
        obj = document.addObject(cls.TYPE, cls.__name__)
        obj.Proxy = cls()
        obj.Proxy.install_fields(obj)
        watcher.start()
        if FreeCAD.GuiUp:
            from ..gui import view_providers

            view_providers.attach(obj)
        return obj

    @classmethod
    def field(cls, name: str) -> Field:
        return next(field for field in cls.FIELDS if field.name == name)

    def install_fields(self, obj: Any) -> None:
        self._installing = True
        for field in (*self._COMMON, *self.FIELDS):
            field.install(obj)
        self._installing = False

    def values(self, obj: Any) -> dict[str, Any]:
        """Every field by its keyword, with numbers in mm and N."""
        return {field.keyword: field.get(obj) for field in self.FIELDS}

    def onDocumentRestored(self, obj: Any) -> None:
        if obj.Format <= DOCUMENT_FORMAT:
            was_touched = "Touched" in obj.State
            self.install_fields(obj)
            if not was_touched:
                obj.purgeTouched()
        watcher.start()
        if FreeCAD.GuiUp:
            from ..gui import view_providers

            view_providers.attach(obj, restored=True)  # a document saved without a GUI has none

    def edited_by_user(self, obj: Any) -> bool:
        """False while FreeCAD itself is putting saved or undone values back."""
        busy = obj.Document.Restoring or obj.Document.Transacting or "Restore" in obj.State
        return not (busy or self._installing)


class Part(Proxy):
    """Something that belongs to a structure. It links to the structure, so it recomputes after it."""

    _COMMON = (*Proxy._COMMON, Field("Structure", "link"), Field("Id", "text"))

    def onChanged(self, obj: Any, name: str) -> None:
        # FreeCAD keeps labels unique in a document, but two structures may each have a case "LC1".
        if name == "Label" and self.edited_by_user(obj):
            obj.Id = obj.Label

    def drawing(self, obj: Any) -> Drawing:
        if obj.Structure is None:
            raise InputError(f"{quote(obj.Label)} belongs to no structure")
        return obj.Structure.Proxy.drawing(obj.Structure)

    def joints(self, obj: Any) -> list[int]:
        from ..geometry import anchors

        return anchors.joints_of(obj, self.drawing(obj))

    def bars(self, obj: Any) -> list[int]:
        bars = self.drawing(obj).bars_of(obj.Lines)
        if obj.Lines and not bars:
            raise InputError(f"{quote(obj.Label)} has lost all its lines: edit it and pick some, or delete it")
        return bars

    def execute(self, obj: Any) -> None:
        """An exception here is how FreeCAD comes to mark the object in the tree."""
        if hasattr(obj, "Joints"):
            from ..geometry import anchors

            anchors.refresh(obj, self.drawing(obj))
            self.joints(obj)
        if hasattr(obj, "Lines"):
            self.bars(obj)

    def check(self, obj: Any) -> None:
        """Raise what building the model would raise about this object, without the cost of the others."""
        from .to_model import Builder

        self.contribute(obj, Builder(obj.Structure, whole=False))

    def contribute(self, obj: Any, model: Builder) -> None:
        """Add this object's share to the model."""


JOINTS = Field("Joints", "texts")
LINES = Field("Lines", "texts")


def is_a(obj: Any, kind: type) -> bool:
    # A link passes attribute look-ups on to its target.
    return isinstance(getattr(obj, "Proxy", None), kind) and obj.getLinkedObject(True) is obj


def parts(structure: Any, kind: type = Part) -> list[Any]:
    """A structure's parts of one kind, oldest first."""
    found = {obj.ID: obj for obj in structure.InList if is_a(obj, kind) and obj.Structure is structure}
    return [found[key] for key in sorted(found)]


def has_beams(structure: Any) -> bool:
    return any(getattr(part, "Kind", "") == "Beam" for part in parts(structure))
