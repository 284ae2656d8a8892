"""The list of what is odd about the lines. Choosing an entry highlights it."""

from PySide import QtGui

from ...api.structures import drawing_of
from ...common.resources import tr
from ...geometry.findings import Finding, findings
from ...objects.structure import StructureObject
from ..scene import nodes
from .base import Panel
from .labels import sentence, text_label


class FindingsPanel(Panel):
    def __init__(self, structure: StructureObject) -> None:
        super().__init__(structure.Document, tr("Check geometry"), "check")
        self.structure = structure
        drawing = drawing_of(structure)
        self.findings = findings(drawing)
        counts = tr("{bars} bars and {joints} joints, with a tolerance of {tolerance:g} mm.")
        where = tr("They are analysed in their plane.") if drawing.axes.is_plane else tr("They are analysed in space.")
        verdict = tr("Choose an entry to see where it is.") if self.findings else tr("Nothing is wrong with the lines.")
        counts = counts.format(bars=len(drawing.bars), joints=len(drawing.points), tolerance=drawing.tolerance)
        self.layout.addWidget(text_label(f"{counts} {where} {verdict}", "summary"))
        self.list = QtGui.QListWidget()
        self.list.setObjectName("findings")
        self.list.setWordWrap(True)
        self.list.setAlternatingRowColors(True)
        self.list.addItems([sentence(finding.message) for finding in self.findings])
        self.list.currentRowChanged.connect(lambda row: self.highlight(self.findings[row : row + 1]))
        self.layout.addWidget(self.list)
        self.list.setVisible(bool(self.findings))
        self.highlight(self.findings)

    def highlight(self, shown: list[Finding]) -> None:
        lines = [nodes.lines(finding.segments, nodes.PICKED, 6) for finding in shown]
        self.overlay.show(*lines, *(nodes.dots(finding.points, nodes.PICKED, 15) for finding in shown))
