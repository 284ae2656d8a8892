"""Structures to start from."""

from __future__ import annotations

from typing import Any

import FreeCAD
import Part
import Sketcher

from ...engine.errors import choose
from ...engine.model import generators
from ...engine.model.model import parse_model
from ...engine.model.presets import PRESETS
from ..common.quantities import Number, to_number
from ..common.resources import EXAMPLES
from ..objects.part import parts
from ..objects.section import SectionGroup
from ..objects.structure import StructureObject
from . import editing
from .exchange import import_model
from .from_model import build_structure
from .transaction import undo_step

_EXAMPLES = ("pratt_roof", "bridge_25", "tower_25", "dome_52")


def generate(
    document: FreeCAD.Document,
    kind: str,
    span: Number = 12000,
    height: Number = 1500,
    bays: int = 6,
    load: Number = 10000,
) -> StructureObject:
    """A supported and loaded Pratt, Howe or Warren truss, tower or space grid, of steel tubes."""
    sizes = to_number(span, "mm", "span"), to_number(height, "mm", "height"), bays, to_number(load, "N", "load")
    data = generators.generate(kind, *sizes, dict(PRESETS["Steel"]))
    with undo_step(document, "Generate"):
        structure = build_structure(document, parse_model(data), data["title"])
        for position, group in enumerate(parts(structure, SectionGroup)):
            editing.edit(group, section="Tube", remaining=position == 0)
    return structure


def open_example(document: FreeCAD.Document, name: str) -> StructureObject:
    """Add one of the examples: pratt_roof, bridge_25, tower_25 or dome_52."""
    if choose("example", name, _EXAMPLES) != "pratt_roof":
        return import_model(document, EXAMPLES / f"{name}.json")
    with undo_step(document, "Open example"):
        sketch = roof_sketch(document)
        structure = editing.create_structure([sketch], name="Pratt roof")
        editing.edit(parts(structure, SectionGroup)[0], section="Tube", area=1200, min_area=150)
        editing.add_support(structure, (-6000, 0, 0), "xy")
        editing.add_support(structure, (6000, 0, 0), "y")
        rafters = [(x, 1500 - abs(x) / 4, 0) for x in range(-4000, 4001, 2000)]
        editing.add_load(structure, rafters, (0, "-20 kN", 0), "Roof")
        editing.add_displacement_limit(structure, "40 mm", along="y")
        editing.set_dimensions(
            structure, [(sketch, "Rise", 1000, 4500), (sketch, "Inner", 1000, 2800), (sketch, "Outer", 3200, 5000)]
        )
    return structure


def roof_sketch(document: FreeCAD.Document) -> Sketcher.SketchObject:
    """A fully constrained Pratt roof truss, with the dimensions Span, Rise, Inner and Outer."""
    sketch = document.addObject("Sketcher::SketchObject", "Roof")
    start, end, horizontal, vertical = 1, 2, -1, -2
    constraints = []

    def line(*coordinates: float) -> int:
        return sketch.addGeometry(Part.LineSegment(FreeCAD.Vector(*coordinates[:2]), FreeCAD.Vector(*coordinates[2:])))

    def tie(*arguments: Any, name: str = "") -> None:
        constraints.append(Sketcher.Constraint(*arguments))
        constraints[-1].Name = name

    chord, post = line(-6000, 0, 6000, 0), line(0, 0, 0, 1500)
    tie("Symmetric", chord, start, chord, end, vertical)
    tie("PointOnObject", chord, start, horizontal)
    tie("DistanceX", chord, start, chord, end, 12000.0, name="Span")
    tie("Coincident", post, start, horizontal, start)
    tie("Vertical", post)
    tie("DistanceY", post, start, post, end, 1500.0, name="Rise")
    right: dict[str, int] = {}
    for side in (1, -1):
        rafter, inward = line(6000 * side, 0, 0, 1500), (post, 0.0)
        tie("Coincident", rafter, start, chord, end if side > 0 else start)
        tie("Coincident", rafter, end, post, end)
        for name, x in (("Inner", 2000.0), ("Outer", 4000.0)):
            strut = line(x * side, 0, x * side, 1500 - x / 4)
            diagonal = line(x * side, 0, inward[1] * side, 1500 - inward[1] / 4)
            tie("Vertical", strut)
            tie("PointOnObject", strut, end, rafter)
            tie("Coincident", diagonal, start, strut, start)
            tie("Coincident", diagonal, end, inward[0], end)
            if side > 0:
                right[name] = strut
                tie("PointOnObject", strut, start, chord)
                tie("DistanceX", post, start, strut, start, x, name=name)
            else:
                tie("Symmetric", right[name], start, strut, start, vertical)
            inward = (strut, x)
    sketch.addConstraint(constraints)
    document.recompute()
    return sketch
