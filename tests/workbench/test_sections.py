import pytest
from pytest import approx

from kingpost.engine.sections.properties import properties
from kingpost.workbench import api
from kingpost.workbench.api import catalogs
from support.documents import loaded, reopen, sketch_of
from support.models import case_path


@pytest.mark.parametrize("catalog", ["CHS", "RHS", "L", "IPE", "FreeCAD UC", "FreeCAD Eurocode timber"])
def test_profiles_are_written_back_and_drawn(doc, catalog, tmp_path):
    structure = loaded([sketch_of(doc)])
    api.edit(doc.SectionGroup, catalog=catalog)
    api.add_solids(structure)
    result = api.optimize(structure)
    doc = reopen(doc, tmp_path)
    assert doc.Solids.Shape.Volume * 7.85e-6 == approx(result.mass_kg, rel=2e-4) and doc.Solids.Shape.isValid()
    assert api.analyze(doc.Structure).mass_kg == approx(result.mass_kg) and not doc.Results.Stale
    api.export(doc.Structure, tmp_path / "cut.csv", table="cut-list")
    assert all(name in (tmp_path / "cut.csv").read_text("utf-8") for name in result.details["profiles"].values())


@pytest.mark.parametrize(
    ("catalog", "name", "area", "inertia"), [("HEB", "HEB300", 149.1, 25170), ("RHS", "RHS200x100x8", 44.8, 2234)]
)
def test_freecads_table_gives_the_published_properties(catalog, name, area, inertia):
    found = properties(next(entry for entry in catalogs.entries_of(f"FreeCAD {catalog}") if entry.name == name))
    assert (found.area / 1e2, found.inertia / 1e4) == approx((area, inertia), rel=0.01)


def test_imported_catalogue_of_areas(doc):
    assert api.optimize(api.import_model(doc, case_path("bar10_discrete"))).mass_kg == approx(
        5490.74 * 0.45359237, rel=1e-5
    )


def test_plastic_design_takes_a_profile(doc):
    structure = api.create_structure([sketch_of(doc, [((0, 0, 0), (6000, 0, 0))])])
    api.edit(doc.SectionGroup, kind="Beam", catalog="IPE")
    api.add_support(structure, [(0, 0, 0), (6000, 0, 0)])
    api.add_line_load(structure, ["1"], (0, "-10 kN/m", 0))
    assert api.collapse(structure, design=True).load_factor == approx(235 * 220.6e3 / 45e6, rel=1e-3)
    assert "IPE200" in doc.SectionGroup.Profile
