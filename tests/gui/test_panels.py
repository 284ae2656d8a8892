import gc
import weakref

import FreeCADGui
import pytest
from PySide import QtCore

from kingpost.engine.views.figures import Column
from kingpost.workbench import api
from kingpost.workbench.gui.panels.base import Panel
from kingpost.workbench.gui.panels.table import MemberTable
from support import screen
from support.documents import TRIANGLE, A, B, loaded, sketch_of, state


def test_check_geometry_lists_a_duplicate_and_highlights_it(doc):
    api.create_structure([sketch_of(doc, [*TRIANGLE, (B, A)], tied=False)])
    screen.run("CheckGeometry")
    assert screen.widget("summary").text().startswith("3 bars and 3 joints")
    assert screen.widget("findings").count() == 1 and "duplicates" in screen.widget("findings").item(0).text()
    screen.widget("findings").setCurrentRow(0)
    assert set(map(tuple, screen.drawn_points(Panel.current.overlay.node))) == {A, B}


def test_panel_closed_from_outside_takes_its_preview_away(doc):
    api.analyze(loaded([sketch_of(doc)]))
    before = state(doc)
    screen.run("Optimize")
    screen.finish_job()
    scene, preview = screen.view().getSceneGraph(), Panel.current.overlay.node
    assert scene.findChild(preview) >= 0 and doc.Results.ViewObject.Proxy.suppressed
    FreeCADGui.Control.closeDialog()
    screen.pump()
    assert Panel.current is None and scene.findChild(preview) < 0
    assert not doc.Results.ViewObject.Proxy.suppressed and state(doc) == before


def test_blank_cells_sort_last_either_way():
    table = MemberTable(lambda rows: None)
    table.show_columns([Column("Bar", "", list("abcd")), Column("Index", "", [3.0, float("nan"), 1.0, 2.0])])
    for order, expected in ((QtCore.Qt.AscendingOrder, "cdab"), (QtCore.Qt.DescendingOrder, "adcb")):
        table.sortByColumn(1, order)
        assert "".join(table.model().index(row, 0).data() for row in range(4)) == expected


@pytest.mark.parametrize("command", ["Analyze", "Support", "Optimize"])
def test_closed_panel_is_freed(doc, command):
    loaded([sketch_of(doc)])
    screen.run(command)
    if command == "Optimize":
        screen.finish_job()
    panel = weakref.ref(Panel.current)
    Panel.current.reject()
    screen.pump(0.2)
    gc.collect()
    assert panel() is None
