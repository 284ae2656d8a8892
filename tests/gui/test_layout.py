import FreeCADGui

from kingpost.workbench import api
from kingpost.workbench.gui.panels.base import Panel
from support import screen
from support.documents import sketch_of
from support.screen import drawn_points


def test_from_an_outline_to_a_layout(doc):
    corners = [(0, 0, 0), (1500, 0, 0), (1500, 1000, 0), (0, 1000, 0)]
    screen.select(sketch_of(doc, list(zip(corners, corners[1:] + corners[:1], strict=True))))
    screen.run("GroundStructure")
    screen.fill(spacing="250 mm", reach="1.5")
    screen.ok()
    api.add_support(doc.Structure, [corners[0], corners[3]])
    screen.fit()
    screen.run("Load")
    screen.click((1000, 500, 0))
    screen.fill(force_y="-20 kN")
    screen.ok()
    screen.edit(doc.Grid)
    screen.fill(spacing="500 mm")
    screen.ok()
    count = len(doc.Objects)
    screen.run("Layout")
    screen.widget("run").click()
    screen.widget("stop").click()
    screen.finish_job()
    assert "Stopped" in screen.widget("summary").text() and not screen.dialog_button("Ok").isEnabled()
    screen.widget("run").click()
    screen.finish_job()
    assert (
        "lower bound" in screen.widget("summary").text()
        and drawn_points(Panel.current.overlay.node)[:, 0].max() == 1000
    )
    assert len(doc.Objects) == count
    screen.ok()
    assert "Largest utilisation: 1" in screen.widget("summary").text()
    screen.run("CheckStability")
    assert "Overall: determinate" in screen.widget("summary").text()
    screen.press("Close")
    for _ in range(2):
        FreeCADGui.runCommand("Std_Undo")
    assert len(doc.Objects) == count and doc.Grid.Visibility
