"""Ticking the sketch dimensions and spreadsheet cells that Optimize may vary."""

from PySide import QtGui

from ...api.structures import drawing_of
from ...common.quantities import show
from ...common.resources import tr
from ...geometry.dimensions import available
from ...objects.part import parts
from ...objects.structure import StructureObject
from ...objects.variables import DimensionVariable
from .. import macro
from .base import Panel
from .labels import text_label
from .widgets import Flag, QuantityEdit


class DimensionsPanel(Panel):
    EDITS = True

    def __init__(self, structure: StructureObject) -> None:
        super().__init__(structure.Document, tr("Dimensions to optimise"), "dimension")
        self.structure = structure
        dimensions = available(drawing_of(structure))
        chosen = {
            (item.Owner, item.Dimension): (item.Lower, item.Upper) for item in parts(structure, DimensionVariable)
        }
        hint = tr("Tick what Optimize may change. Every constraint of the sketch keeps holding.")
        none = tr(
            "Nothing to tick yet. In the sketch, give a name to each length or angle that may change, "
            "or drive it from a spreadsheet cell."
        )
        self.layout.addWidget(text_label(hint if dimensions else none))
        grid = QtGui.QGridLayout()
        self.layout.addLayout(grid)
        if dimensions:
            for column, title in enumerate((tr("Now"), tr("From"), tr("To")), 1):
                grid.addWidget(QtGui.QLabel(title), 0, column)
        self.rows = []
        for row, dimension in enumerate(dimensions, 1):
            value, unit = dimension.read()
            key = (dimension.owner, dimension.name)
            bounds = chosen.get(key) or sorted((0.75 * value, 1.25 * value))
            tick = Flag(key in chosen, dimension.name.replace("&", "&&"))
            tick.setToolTip(dimension.owner.Label.replace("<", "&lt;"))
            edits = [QuantityEdit(show(bound, unit, 9), unit, dimension.name) for bound in bounds]
            widgets = {"": tick, " now": QtGui.QLabel(show(value, unit, 5)), " lower": edits[0], " upper": edits[1]}
            for column, (suffix, widget) in enumerate(widgets.items()):
                widget.setObjectName(dimension.name + suffix)
                grid.addWidget(widget, row, column)
            for edit in edits:
                edit.setEnabled(tick.value())
                tick.toggled.connect(edit.setEnabled)
            self.rows.append((key, tick, edits))

    def commit(self) -> None:
        ticked = [(*key, *(edit.value() for edit in edits)) for key, tick, edits in self.rows if tick.value()]
        macro.call("set_dimensions", self.structure, ticked)
