"""Save a sample document of the current format. Samples of released formats are never made again.

usage: scripts/in-freecad --gui tests/samples/make_document.py
"""

from pathlib import Path

import FreeCAD

from kingpost.workbench import api
from kingpost.workbench.objects.base import DOCUMENT_FORMAT

document = FreeCAD.newDocument("Sample")
roof = api.open_example(document, "pratt_roof")
api.add_load_case(roof, "Dead", self_weight=True)
api.add_combination(roof, {"Dead": 1.35, "Roof": 1.5}, "ULS")
api.add_section_group(roof, ["1"], material=api.add_material(roof, "Aluminium"), sizing="Together")
api.add_section_group(roof, ["7"], catalog="FreeCAD CHS")
api.optimize(roof, "slp")
api.add_solids(roof)
api.add_movable_joint(roof, (6000, 0, 0), "x", -100, 100, mirror="x")
api.create_ground_structure(document.addObject("Part::Box", "Box"), 5)
portal = api.import_model(document, Path(__file__).resolve().parent.parent / "cases" / "shakedown_portal.json")
api.add_line_load(portal, ["2"], (0, -1, 0))
api.add_release(portal, "1")
api.shakedown(portal)
api.reliability(api.import_model(document, Path(__file__).resolve().parent.parent / "cases" / "uncertain_10.json"))
api.analyze(roof)
document.saveAs(str(Path(__file__).resolve().with_name(f"format-{DOCUMENT_FORMAT}.FCStd")))
