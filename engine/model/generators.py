"""Common trusses as model data, in mm and N."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise, product
from typing import Any

from ..errors import InputError, choose, quote
from .presets import DEFAULT_BUCKLING
from .schema import FORMAT

Point = tuple[float, ...]


class _Sketchpad:
    def __init__(self) -> None:
        self.nodes: dict[Point, str] = {}
        self.members: dict[str, Any] = {}
        self.supports: dict[str, list[str]] = {}
        self.loads: dict[str, dict[str, float]] = {}

    def node(self, point: Point) -> str:
        return self.nodes.setdefault(point, str(len(self.nodes) + 1))

    def bars(self, section: str, *path: Point) -> None:
        for ends in pairwise(path):
            member = {"nodes": [self.node(end) for end in ends], "section": section, "material": "Steel"}
            self.members[str(len(self.members) + 1)] = member


def _girder(kind: str, pad: _Sketchpad, span: float, height: float, bays: int, load: float) -> None:
    low = [(span * bay / bays, 0.0) for bay in range(bays + 1)]
    pad.bars("Bottom chord", *low)
    if kind == "warren":
        high = [(span * (bay + 0.5) / bays, height) for bay in range(bays)]
        pad.bars("Top chord", *high)
        for bay, apex in enumerate(high):
            pad.bars("Diagonals", low[bay], apex, low[bay + 1])
    else:
        high = [(x, height) for x, _ in low]
        pad.bars("Top chord", low[0], *high[1:-1], low[-1])
        for bay in range(1, bays):
            pad.bars("Verticals", low[bay], high[bay])
        for bay in range(1, bays - 1):  # a Pratt's diagonals fall towards the middle; a Howe's rise
            falls = (2 * bay + 1 <= bays) == (kind == "pratt")
            pad.bars("Diagonals", *((high[bay], low[bay + 1]) if falls else (low[bay], high[bay + 1])))
    pad.supports = {pad.node(low[0]): ["x", "y"], pad.node(low[-1]): ["y"]}
    pad.loads = {pad.node(point): {"fy": -load} for point in low[1:-1]}


def _tower(pad: _Sketchpad, span: float, height: float, bays: int, load: float) -> None:
    corners = ((1, 1), (-1, 1), (-1, -1), (1, -1))
    halves = [span / 2 * (1 - 0.6 * level / bays) for level in range(bays + 1)]
    rings = [[(x * half, y * half, height * level / bays) for x, y in corners] for level, half in enumerate(halves)]
    for below, above in pairwise(rings):
        for corner in range(4):
            pad.bars("Legs", below[corner], above[corner])
            pad.bars("Diagonals", below[corner], above[corner - 1])
        pad.bars("Horizontals", *above, above[0], above[2])
    pad.supports = {pad.node(point): ["x", "y", "z"] for point in rings[0]}
    pad.loads = {pad.node(point): {"fx": load / 4, "fz": -load} for point in rings[-1]}


def _grid(pad: _Sketchpad, span: float, height: float, bays: int, load: float) -> None:
    """A double-layer grid, square on square offset, held at the edges of its top."""
    top = {(i, j): (span * i / bays, span * j / bays, height) for i, j in product(range(bays + 1), repeat=2)}
    bottom = {
        (i, j): (span * (i + 0.5) / bays, span * (j + 0.5) / bays, 0.0) for i, j in product(range(bays), repeat=2)
    }
    for section, layer in (("Top chords", top), ("Bottom chords", bottom)):
        for (i, j), point in layer.items():
            for neighbour in ((i + 1, j), (i, j + 1)):
                if neighbour in layer:
                    pad.bars(section, point, layer[neighbour])
    for (i, j), point in bottom.items():
        for corner in product((i, i + 1), (j, j + 1)):
            pad.bars("Diagonals", point, top[corner[0], corner[1]])
    for place, point in top.items():
        if {0, bays} & set(place):
            pad.supports[pad.node(point)] = ["x", "y", "z"]
        else:
            pad.loads[pad.node(point)] = {"fz": -load}


KINDS: dict[str, tuple[str, Callable[..., None]]] = {
    "pratt": ("Pratt truss", partial(_girder, "pratt")),
    "howe": ("Howe truss", partial(_girder, "howe")),
    "warren": ("Warren truss", partial(_girder, "warren")),
    "tower": ("Tower", _tower),
    "grid": ("Space grid", _grid),
}


def generate(kind: str, span: float, height: float, bays: int, load: float, steel: dict[str, float]) -> dict[str, Any]:
    """``span`` is a tower's width at its base; ``load`` acts on each loaded joint."""
    title, draw = KINDS[choose("kind", kind, KINDS)]
    if not (span > 0 and height > 0):
        raise InputError("the span and the height must be above zero")
    if not isinstance(bays, int) or not 2 <= bays <= 400:
        raise InputError(f"the number of bays must be a whole number from 2 to 400, found {quote(bays)}")
    pad = _Sketchpad()
    draw(pad, span, height, bays, load)
    return {
        "format": FORMAT,
        "title": title,
        "units": {"length": "mm", "force": "N"},
        "materials": {"Steel": steel},
        "sections": {member["section"]: {"area": 1000.0, "min_area": 100.0} for member in pad.members.values()},
        "nodes": {name: list(point) for point, name in pad.nodes.items()},
        "members": pad.members,
        "supports": pad.supports,
        "load_cases": {"LC1": {"nodal": pad.loads}},
        "limits": {"buckling": dict(DEFAULT_BUCKLING)},
    }
