"""A sketch's named dimensions and a spreadsheet's cells as shape variables."""

from __future__ import annotations

import re
from dataclasses import dataclass
from typing import TYPE_CHECKING

import FreeCAD
import numpy as np

from ...engine.errors import InputError, quote
from ..common.quantities import quantity, to_number
from .drawing import Drawing
from .native import is_sketch, is_spreadsheet

if TYPE_CHECKING:
    import Sketcher
    import Spreadsheet


_LITERAL = re.compile(r"=?\s*[-+]?[\d.,]+(?:[eE][-+]?\d+)?\s*(?P<unit>mm|cm|dm|m|km|in|ft|yd|\"|'|deg|°|rad|gon)?\s*")


_UNITS = {"Distance": "mm", "DistanceX": "mm", "DistanceY": "mm", "Radius": "mm", "Diameter": "mm", "Angle": "deg"}


@dataclass(frozen=True)
class Dimension:
    """A named constraint of a sketch, or a cell (by alias or address) of a spreadsheet."""

    owner: FreeCAD.DocumentObject
    name: str

    @property
    def label(self) -> str:
        return f"{self.owner.Label}.{self.name}"

    def read(self) -> tuple[float, str]:
        """The value and its unit: mm, deg or none. Raises if this cannot be a variable."""
        return self._read_cell(self.owner) if is_spreadsheet(self.owner) else self._read_constraint()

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

    def _read_cell(self, sheet: Spreadsheet.Sheet) -> tuple[float, str]:
        try:
            content, value = sheet.getContents(self._address(sheet)), sheet.get(self._address(sheet))
        except ValueError:
            raise InputError(f"{quote(sheet.Label)} has no cell {quote(self.name)} with a value") from None
        if not isinstance(value, str) and _LITERAL.fullmatch(content):
            if not isinstance(value, FreeCAD.Units.Quantity):
                return to_number(value, "", self.label), ""
            for unit in ("mm", "deg"):
                if value.Unit == quantity(1, unit).Unit:
                    return to_number(value, unit, self.label), unit
        raise InputError(f"cell {quote(self.label)} must hold a plain length, angle or number, not {quote(content)}")

    def _address(self, sheet: Spreadsheet.Sheet) -> str:
        return sheet.getCellFromAlias(self.name) or self.name

    def write(self, value: float, unit: str) -> None:
        if is_spreadsheet(self.owner):
            self._write_cell(self.owner, value, unit)
        elif is_sketch(self.owner):
            self._write_constraint(self.owner, value, unit)

    def _write_cell(self, sheet: Spreadsheet.Sheet, value: float, unit: str) -> None:
        """In the unit that the user wrote."""
        literal = _LITERAL.fullmatch(sheet.getContents(self._address(sheet)))
        stated = literal["unit"] if literal and literal["unit"] else unit
        number = value / to_number(f"1 {stated}", unit, self.label)
        sheet.set(self._address(sheet), f"={number!r} {stated}" if stated else repr(number))

    def _write_constraint(self, sketch: Sketcher.SketchObject, value: float, unit: str) -> None:
        try:
            sketch.setDatum(self.name, quantity(value, unit))
        except ValueError:
            raise InputError(
                f"sketch {quote(sketch.Label)} has no solution with {self.name} = {value:.6g} {unit}"
            ) from None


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
        if is_spreadsheet(owner):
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
