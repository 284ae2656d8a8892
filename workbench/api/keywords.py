"""Turning the scripting API's keywords into properties."""

import re
from collections.abc import Callable, Mapping
from itertools import count
from typing import Any

from ...engine.errors import InputError, quote, suggestion
from ..common.quantities import to_number
from ..geometry import anchors
from ..geometry.drawing import Drawing
from ..objects.base import Part, is_a, parts
from ..objects.loads import LoadCase
from ..objects.section import SectionGroup
from ..objects.structure import Structure
from .catalogs import set_catalog, set_profile
from .materials import material_values
from .transaction import settle, undo_step


def require_structure(structure: Any) -> None:
    if not is_a(structure, Structure):
        raise InputError(f"{quote(getattr(structure, 'Label', structure))} is not a Kingpost structure")
    settle(structure.Document)


def drawing_of(structure: Any) -> Drawing:
    require_structure(structure)
    return structure.Proxy.drawing(structure)


def tagged_drawing(structure: Any) -> Drawing:
    """The drawing, with keys that can be stored. Call within an undo step."""
    anchors.tag_lines(structure, parts(structure), structure.Proxy.drawing(structure))
    return structure.Proxy.drawing(structure)


def new_part(structure: Any, kind: type[Part], stem: str, values: dict[str, Any]) -> Any:
    require_structure(structure)
    with undo_step(structure.Document, f"Add {stem}"):
        name = values.pop("name", None) or free_name(structure, kind, stem)
        obj = kind.create(structure.Document)
        obj.Structure = structure
        configure(obj, {"name": name, **values})
    return obj


def free_name(structure: Any, kind: type[Part], stem: str) -> str:
    taken = {part.Id for part in parts(structure, kind)}
    names = (f"LC{n}" if kind is LoadCase else stem if n == 1 else f"{stem} {n}" for n in count(1))
    return next(name for name in names if name not in taken)


def configure(obj: Any, values: Mapping[str, Any]) -> None:
    """Set fields and shorthands in the order given, then check that the object makes sense."""
    fields = {field.keyword: field for field in obj.Proxy.FIELDS if not field.output}
    shorthands = {keyword: setter for keyword, (needs, setter) in _SHORTHANDS.items() if hasattr(obj, needs)}
    for keyword, value in values.items():
        if keyword in shorthands:
            shorthands[keyword](obj, value)
        elif keyword in fields:
            fields[keyword].set(obj, value)
        else:
            known = [*shorthands, *(name for name, field in fields.items() if field.tip)]
            raise InputError(f"{quote(obj.Label)} has no setting {quote(keyword)}{suggestion(keyword, known)}")
    if is_a(obj, Part):
        obj.Proxy.check(obj)


def _name(obj: Any, name: Any) -> None:
    if not isinstance(name, str) or not name.strip():
        raise InputError(f"a name must be text, found {quote(name)}")
    obj.Label = name
    if hasattr(obj, "Id"):
        obj.Id = name


def _at(obj: Any, places: Any) -> None:
    """One joint or a list; a joint is a global point or an id."""
    if isinstance(places, str) or not hasattr(places, "__len__") or _is_point(places):
        places = [places]
    drawing = tagged_drawing(obj.Structure)
    joints = list(dict.fromkeys(drawing.joint_at(place) for place in places))
    if hasattr(obj, "Motions") and joints != [anchors.find(drawing, stored) for stored in obj.Joints]:
        obj.Motions = []
    obj.Joints = [anchors.anchor(drawing, joint) for joint in joints]


def _is_point(value: Any) -> bool:
    """Three numbers or quantities. Text is a coordinate if it has a unit; otherwise it is an id."""
    return len(value) in (2, 3) and all(
        re.fullmatch(r"[-+\d.,e ]+(mm|cm|m|in|ft)", part) if isinstance(part, str) else not hasattr(part, "__len__")
        for part in value
    )


def _bars(obj: Any, bars: Any) -> None:
    drawing = tagged_drawing(obj.Structure)
    keys = dict.fromkeys(drawing.line_keys[drawing.line_at(bar)] for bar in ([bars] if isinstance(bars, str) else bars))
    obj.Lines = list(keys)
    if is_a(obj, SectionGroup):  # a line has one section
        for other in parts(obj.Structure, SectionGroup):
            if other is not obj and not keys.keys().isdisjoint(other.Lines):
                other.Lines = [key for key in other.Lines if key not in keys]


def _axes(prefix: str) -> Callable[[Any, Any], None]:
    def set_axes(obj: Any, stated: Any) -> None:
        text = "".join(map(str, stated)).lower() if isinstance(stated, str | list | tuple) else "?"
        if prefix == "Fix":
            obj.FixRotation, text = "rz" in text, text.replace("rz", "")
        if re.search("[^xyz, ]", text):
            raise InputError(f"{quote(obj.Label)}: expected some of the axes x, y and z, found {quote(stated)}")
        for axis in "xyz":
            setattr(obj, prefix + axis.upper(), axis in text)

    return set_axes


def _components(prefix: str) -> Callable[[Any, Any], None]:
    def set_components(obj: Any, vector: Any) -> None:
        if isinstance(vector, str) or not hasattr(vector, "__len__") or len(vector) not in (2, 3):
            raise InputError(f"{quote(obj.Label)}: expected three global components, found {quote(vector)}")
        for axis, component in zip("XYZ", (*vector, 0), strict=False):
            obj.Proxy.field(prefix + axis).set(obj, component)

    return set_components


def _card(obj: Any, card: Any) -> None:
    fields = {field.keyword: field for field in obj.Proxy.FIELDS}
    for keyword, value in material_values(str(card)).items():
        fields[keyword].set(obj, value)


def _case(obj: Any, case: Any) -> None:
    if isinstance(case, str):
        found = [item for item in parts(obj.Structure, LoadCase) if item.Id == case]
        gravity = obj.Proxy.drawing(obj).axes.down
        case = found[0] if found else new_part(obj.Structure, LoadCase, "LC", {"name": case, "gravity": gravity})
    obj.Proxy.field("Case").set(obj, case)


def _factors(obj: Any, factors: Any) -> None:
    cases = {case.Id: case for case in parts(obj.Structure, LoadCase)}
    if not isinstance(factors, Mapping) or not factors:
        raise InputError("a combination needs a factor for at least one load case, by name")
    for name in factors:
        if name not in cases:
            raise InputError(f"there is no load case {quote(name)}{suggestion(name, cases)}")
    obj.Cases = [cases[name] for name in factors]
    obj.Factors = [to_number(factor, "", f"the factor on {quote(name)}") for name, factor in factors.items()]


# keyword: the property that an object must have for it, and what sets it
_SHORTHANDS: dict[str, tuple[str, Callable[[Any, Any], None]]] = {
    "name": ("Label", _name),
    "at": ("Joints", _at),
    "bars": ("Lines", _bars),
    "fixed": ("FixX", _axes("Fix")),
    "along": ("AlongX", _axes("Along")),
    "mirror": ("MirrorX", _axes("Mirror")),
    "force": ("ForceX", _components("Force")),
    "intensity": ("IntensityX", _components("Intensity")),
    "catalog": ("Catalog", set_catalog),
    "profile": ("Profile", set_profile),
    "card": ("YoungsModulus", _card),
    "case": ("Case", _case),
    "factors": ("Factors", _factors),
}
