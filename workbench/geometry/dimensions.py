"""A sketch's named dimensions and a spreadsheet's cells as shape variables.

Only FreeCAD's solver knows how a dimension moves the joints. It is asked on a hidden copy of the
sketches, so the user's document is not touched until a design is applied.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import FreeCAD
import numpy as np

from ...engine.arrays import Array, densify
from ...engine.errors import InputError, quote
from ...engine.optimization.shape import LinearShape
from ..common.quantities import quantity, to_number
from .drawing import Drawing
from .holders import holder_of
from .sources import as_array

_STEPS = 4  # a solver that jumps far may land on a mirrored solution
_DIFFERENCE = 1e-5  # of a variable's range
_UNITS = {"Distance": "mm", "DistanceX": "mm", "DistanceY": "mm", "Radius": "mm", "Diameter": "mm", "Angle": "deg"}


@dataclass(frozen=True)
class Dimension:
    """A named constraint of a sketch, or a cell (by alias or address) of a spreadsheet."""

    owner: Any
    name: str

    @property
    def label(self) -> str:
        return f"{self.owner.Label}.{self.name}"

    @property
    def is_cell(self) -> bool:
        return self.owner.isDerivedFrom("Spreadsheet::Sheet")

    def read(self) -> tuple[float, str]:
        """The value and its unit: mm, deg or none. Raises if this cannot be a variable."""
        return self._read_cell() if self.is_cell else self._read_constraint()

    def _read_constraint(self) -> tuple[float, str]:
        constraint = next((item for item in getattr(self.owner, "Constraints", ()) if item.Name == self.name), None)
        if constraint is None or constraint.Type not in _UNITS:
            raise InputError(f"{quote(self.owner.Label)} has no length or angle named {quote(self.name)}")
        if not (constraint.Driving and constraint.IsActive):
            raise InputError(f"dimension {quote(self.label)} is a reference or is inactive, so it drives nothing")
        for path, expression in self.owner.ExpressionEngine:
            if path.lstrip(".") in (f"Constraints.{self.name}", f"Constraints.<<{self.name}>>"):
                raise InputError(
                    f"dimension {quote(self.label)} is set by {quote(expression)}: vary what that refers to"
                )
        unit = _UNITS[constraint.Type]
        return float(np.degrees(constraint.Value) if unit == "deg" else constraint.Value), unit

    def _read_cell(self) -> tuple[float, str]:
        try:
            content, value = self.owner.getContents(self._cell), self.owner.get(self._cell)
        except ValueError:
            raise InputError(f"{quote(self.owner.Label)} has no cell {quote(self.name)} with a value") from None
        if not isinstance(value, str) and _LITERAL.fullmatch(content):
            plain = not isinstance(value, FreeCAD.Units.Quantity)
            for unit in ("",) if plain else ("mm", "deg"):
                if plain or value.Unit == quantity(1, unit).Unit:
                    return to_number(value, unit, self.label), unit
        raise InputError(f"cell {quote(self.label)} must hold a plain length, angle or number, not {quote(content)}")

    @property
    def _cell(self) -> str:
        return self.owner.getCellFromAlias(self.name) or self.name

    def write(self, value: float, unit: str) -> None:
        if self.is_cell:  # in the unit that the user wrote
            literal = _LITERAL.fullmatch(self.owner.getContents(self._cell))
            stated = literal["unit"] if literal and literal["unit"] else unit
            number = value / to_number(f"1 {stated}", unit, self.label)
            self.owner.set(self._cell, f"={number!r} {stated}" if stated else repr(number))
            return
        try:
            self.owner.setDatum(self.name, quantity(value, unit))
        except ValueError:
            raise InputError(
                f"sketch {quote(self.owner.Label)} has no solution with {self.name} = {value:.6g} {unit}"
            ) from None


_LITERAL = re.compile(r"=?\s*[-+]?[\d.,]+(?:[eE][-+]?\d+)?\s*(?P<unit>mm|cm|dm|m|km|in|ft|yd|\"|'|deg|°|rad|gon)?\s*")


def available(drawing: Drawing) -> list[Dimension]:
    """The dimensions and cells that the lines depend on and that could be varied."""
    owners = {
        obj.Name: obj
        for source in drawing.sources
        for obj in [source.holder.owner, *source.holder.owner.OutListRecursive]
    }
    formulas = " ".join(text for obj in owners.values() for _, text in obj.ExpressionEngine)
    found = []
    for owner in owners.values():
        if owner.isDerivedFrom("Spreadsheet::Sheet"):
            cells = [name for name in owner.PropertiesList if re.fullmatch(r"[A-Z]{1,2}\d+", name)]
            used = set(re.findall(r"\w+", formulas + " " + " ".join(map(owner.getContents, cells))))
            names = [owner.getAlias(cell) or cell for cell in cells if {cell, owner.getAlias(cell)} & used]
        else:
            names = [item.Name for item in getattr(owner, "Constraints", ()) if item.Name]
        for name in names:
            try:
                Dimension(owner, name).read()
            except InputError:
                continue
            found.append(Dimension(owner, name))
    return found


def walk(
    dimensions: list[Dimension], units: list[str], start: Array, values: Array, watched: list[Any], steps: int = _STEPS
) -> None:
    """Change the dimensions from ``start`` to ``values`` in equal steps, recomputing ``watched`` after each."""
    for step in range(1, steps + 1):
        between = values if step == steps else start + (values - start) * step / steps
        for dimension, unit, old, new in zip(dimensions, units, start, between.tolist(), strict=True):
            if new != old:
                dimension.write(new, unit)
        watched[0].Document.recompute(watched, True)
        for obj in watched:
            if not obj.isValid():
                raise InputError(f"{quote(obj.Label)} cannot be solved with these dimensions: {obj.getStatusString()}")


class DimensionShape:
    """The engine's ``Shape`` for dimensions, followed by the variables of ``linear``.

    ``on_main`` runs a function on FreeCAD's main thread.
    """

    def __init__(self, drawing: Drawing, bounded: list[tuple[Dimension, float, float]], linear: LinearShape) -> None:
        self.on_main: Callable[[Callable[[], Any]], Any] = lambda work: work()
        self._drawing, self._linear = drawing, linear
        self._dimensions = [dimension for dimension, _, _ in bounded]
        self._count = len(bounded)
        current = [dimension.read() for dimension in self._dimensions]
        self.units = [unit for _, unit in current]
        self.names = [dimension.label for dimension in self._dimensions] + linear.names
        self.start = np.concatenate([[value for value, _ in current], linear.start])
        self.lower = np.concatenate([[low for _, low, _ in bounded], linear.lower])
        self.upper = np.concatenate([[high for _, _, high in bounded], linear.upper])
        driving = {dimension.owner.Name for dimension in self._dimensions}
        owners = [source.holder.owner for source in drawing.sources]
        driven = {obj.Name: obj for obj in owners if driving & {item.Name for item in [obj, *obj.OutListRecursive]}}
        if not driven:
            raise InputError(f"dimension {quote(self.names[0])} moves no joint of the structure")
        self._watched = list({**driven, **{item.owner.Name: item.owner for item in self._dimensions}}.values())
        self._scratch = _hidden_document()
        try:
            copies = self._scratch.copyObject(self._watched, True)
            self._copies = {obj.Name: copy for obj, copy in zip(self._watched, copies, strict=True)}
            self._scratch.recompute()
            sketches = [obj for obj in self._scratch.Objects if obj.isDerivedFrom("Sketcher::SketchObject")]
            self._saved = [(sketch, sketch.Geometry, sketch.Constraints) for sketch in sketches]
            self._determined = all(sketch.FullyConstrained for sketch in sketches)
            self._mirrors = [replace(item, owner=self._copies[item.owner.Name]) for item in self._dimensions]
            self._at: Array | None = None
            self._solved: dict[bytes, Array] = {}
            self._slopes: dict[bytes, Array] = {}
            self._refuse_idle()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        FreeCAD.closeDocument(self._scratch.Name)

    def _refuse_idle(self) -> None:
        slopes = self.jacobian(self.start)
        for column in range(self._count):
            if np.abs(slopes[:, column]).max() < 1e-6:
                raise InputError(f"dimension {quote(self.names[column])} moves no joint of the structure")

    def apply(self, values: Array) -> None:
        """Set the dimensions of the user's own document. Call within an undo step."""
        walk(self._dimensions, self.units, self.start[: self._count], values[: self._count], self._watched)

    def coordinates(self, values: Array) -> Array:
        own, linear = values[: self._count], self._linear
        if own.tobytes() not in self._solved:
            self._solved = {own.tobytes(): self.on_main(lambda: self._solve(own))}
        return (
            self._solved[own.tobytes()] + linear.coordinates(values[self._count :]) - linear.coordinates(linear.start)
        )

    def jacobian(self, values: Array) -> Array:
        own = values[: self._count]
        if own.tobytes() not in self._slopes:
            self._slopes = {own.tobytes(): self.on_main(lambda: self._differences(own))}
        return np.hstack([self._slopes[own.tobytes()], densify(self._linear.matrix)])

    def reach(self) -> Array:
        travel = np.maximum(self.upper - self.start, self.start - self.lower)
        # Twice the linear estimate, since the map may curve.
        return 2 * np.linalg.norm(
            (np.abs(self.jacobian(self.start)) @ travel).reshape(len(self._drawing.points), -1), axis=1
        )

    def _differences(self, values: Array) -> Array:
        here = self._solve(values)
        columns = []
        for column in range(self._count):
            low, high = self.lower[column], self.upper[column]
            step = _DIFFERENCE * (high - low or 1.0) * (1 if values[column] < (low + high) / 2 else -1)
            there = self._solve(values + step * np.eye(self._count)[column], nearby=self._determined)
            columns.append((there - here).ravel() / step)
        return np.column_stack(columns)

    def _solve(self, values: Array, nearby: bool = False) -> Array:
        """Every design is reached from the first by the same walk, so that it has one geometry."""
        start, watched = self.start[: self._count], list(self._copies.values())
        at, self._at = self._at, None
        if nearby and at is not None:
            walk(self._mirrors, self.units, at, values, watched, 1)
        elif at is None or not np.array_equal(at, values):
            for mirror, unit, value in zip(self._mirrors, self.units, start.tolist(), strict=True):
                if mirror.is_cell:
                    mirror.write(value, unit)
            for sketch, geometry, constraints in self._saved:
                sketch.Geometry, sketch.Constraints = geometry, constraints
            walk(self._mirrors, self.units, start, values, watched)
        self._at = values.copy()
        return self._read_joints()

    def _read_joints(self) -> Array:
        drawing, segments = self._drawing, []
        for source, lines in zip(drawing.sources, drawing.contents, strict=True):
            copy = self._copies.get(source.holder.owner.Name)
            if copy is not None and (holder := holder_of(copy)) is not None:
                shift = source.holder.owner.Placement.inverse().multiply(copy.Placement)
                source, lines = replace(source, matrix=source.matrix @ as_array(shift.toMatrix())), holder.read()
            segments.append(source.to_global(lines.points)[lines.pairs])
        network = drawing.join(np.concatenate(segments))
        if not np.array_equal(network.bars, drawing.bars):
            raise InputError(
                "changing the dimensions pulls joints apart or together: tie the line ends with constraints"
            )
        return drawing.axes.to_model(network.points)


def _hidden_document() -> Any:
    active = FreeCAD.ActiveDocument
    document = FreeCAD.newDocument("KingpostScratch", hidden=True, temp=True)
    document.UndoMode = 0
    if active is not None:
        FreeCAD.setActiveDocument(active.Name)
    return document
