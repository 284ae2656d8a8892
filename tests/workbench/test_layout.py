import FreeCAD
import numpy as np
import Part
import pytest
from pytest import approx

from kingpost import InputError
from kingpost.workbench import api
from support.documents import V, reopen, sketch_of
from support.models import case_path


def test_lines_of_an_existing_structure_then_size_and_shape(doc, tmp_path):
    ground = api.import_model(doc, case_path("ground_2x2"))
    found = api.layout(ground)
    assert doc.UndoCount == 2 and not ground.Visibility
    assert found.Sources[0].GeometryCount == 6 and api.analyze(found).mass_kg == approx(5.583, abs=1e-3)
    name = found.Name
    found = reopen(doc, tmp_path).getObject(name)
    assert api.optimize(found).mass_kg < 5.5


def test_outline_with_a_hole_on_a_tilted_plane(doc):
    corners = [(0, 0, 0), (2000, 0, 0), (2000, 1500, 0), (0, 1500, 0)]
    outline = sketch_of(doc, list(zip(corners, corners[1:] + corners[:1], strict=True)))
    outline.addGeometry(Part.Circle(V(1000, 750), V(0, 0, 1), 400))
    outline.Placement = place = FreeCAD.Placement(V(1, 2, 3), FreeCAD.Rotation(V(1, 1, 0), 70))
    ground = api.create_ground_structure(outline, "0.5 m", reach=2.3)
    api.add_support(ground, [place.multVec(V(*corner)) for corner in (corners[0], corners[3])])
    api.add_load(ground, place.multVec(V(2000, 500, 0)), place.Rotation.multVec(V(0, -20000, 0)))
    found = api.layout(ground)
    assert api.optimize(found).max_utilization <= 1.000001
    assert found.Sources[0].Shape.distToShape(Part.Vertex(place.multVec(V(1000, 750, 0))))[0] > 394


def test_solid_with_a_notch(doc):
    solid = doc.addObject("Part::Feature", "Block")
    solid.Shape = Part.makeBox(2000, 1000, 2000).cut(Part.makeBox(1000, 1000, 1000, V(1000, 0, 0)))
    ground = api.create_ground_structure(solid, 1000)
    assert len(api.joints(ground)) == 16
    api.add_support(ground, [(x, y, 0) for x in (0, 1000) for y in (0, 1000)])
    api.add_load(ground, (2000, 0, 1000), (0, 0, -10000))
    found = api.layout(ground)
    model = api.to_model(found)
    samples = np.linspace(*model.coordinates[model.ends].transpose(1, 0, 2), 9).reshape(-1, 3)
    assert all(solid.Shape.isInside(V(*point), 1e-3, True) for point in samples) and api.check_stability(found).stable


def test_plastic_mechanism_is_shown_as_one(doc):
    found = api.layout(api.import_model(doc, case_path("ground_2x2")), "plastic")
    results = next(obj for obj in found.InList if obj.Name.startswith("Results"))
    assert results.Proxy.snapshot(results)["data"]["mechanisms"] > 0


def test_open_outline_is_refused(doc):
    with pytest.raises(InputError, match="not a closed outline"):
        api.create_ground_structure(sketch_of(doc, [((0, 0, 0), (9, 0, 0)), ((9, 0, 0), (9, 9, 0))]))
    assert len(doc.Objects) == 1
