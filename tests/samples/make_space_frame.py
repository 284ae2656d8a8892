"""Save a sample document with a space frame. Samples of released formats are never made again.

usage: scripts/in-freecad --gui tests/samples/make_space_frame.py
"""

from pathlib import Path

import FreeCAD

from kingpost.workbench import api
from kingpost.workbench.objects.base import DOCUMENT_FORMAT

document = FreeCAD.newDocument("Sample")
frame = api.generate(document, "frame", "6 m", "3.5 m", 1, storeys=1)
corners = [(0, 0, 3500), (6000, 0, 3500), (6000, 6000, 3500), (0, 6000, 3500)]
api.edit(document.Support, at=[(0, 0, 0), (6000, 0, 0)])
api.add_support(frame, [(0, 6000, 0), (6000, 6000, 0)], "xy rz")
api.add_spring(frame, [(0, 6000, 0), (6000, 6000, 0)], (0, 0, "50000 kN/m"), ("2000 kNm/rad", "3000 kNm/rad", 0))
api.set_orientation(frame, [((0, 0, 0), corners[0])], turn=90)
api.set_orientation(frame, [(corners[1], corners[2])], roll=30)
api.add_section_group(frame, [(corners[1], corners[2])], kind="Beam", profile="UPE 300", sizing="Fixed")
numbers = {"area": 5e3, "inertia": 8e7, "inertia_weak": 6e6, "torsion_constant": 2e5, "warping_constant": 1e11}
moduli = {"section_modulus": 5e5, "section_modulus_weak": 8e4, "torsion_modulus": 2e4}
api.add_section_group(frame, [(corners[0], corners[3])], kind="Beam", section="Custom", **numbers, **moduli)
api.add_release(frame, corners[3], [(corners[0], corners[3])])
api.add_load(frame, corners[2], moment=("1 kNm", "2 kNm", "3 kNm"), case="Floors")
api.edit(document.getObject("Material"), allowable_shear="90 MPa")
api.add_solids(frame)
api.analyze(frame)
document.saveAs(str(Path(__file__).resolve().with_name(f"format-{DOCUMENT_FORMAT}-space-frame.FCStd")))
