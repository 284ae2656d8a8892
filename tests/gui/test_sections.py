from pytest import approx

from kingpost.workbench import api
from support import screen
from support.documents import loaded, sketch_of


def test_picker_then_a_design_of_one_profile(doc, tmp_path):
    structure = loaded([sketch_of(doc)])
    (tmp_path / "stock.csv").write_text("name,shape,diameter,thickness\nsmall,tube,48.3,3.2\nbig,tube,114.3,5\n")
    screen.edit(doc.SectionGroup)
    screen.fill(section="Profile", catalog="HEA", profile="HEA200")
    assert screen.widget("drawing").profile.flange == 10
    screen.fill(catalog="A CSV file…", path=str(tmp_path / "stock.csv"), profile="big", max_slenderness="250")
    screen.ok()
    (tmp_path / "stock.csv").unlink()
    screen.run("Optimize")
    screen.finish_job()
    screen.fill(max_profiles=1)
    screen.widget("run").click()
    screen.finish_job()
    assert "3 × big" in screen.widget("summary").text() and "Buckling factor" in screen.widget("summary").text()
    screen.ok()
    screen.fill(Quantity="Buckling mode")
    screen.press("Close")
    before = api.to_model(structure).data
    screen.edit(doc.SectionGroup)
    screen.ok()
    assert api.to_model(structure).data == before


def test_tee_is_typed_by_its_dimensions(doc):
    structure = loaded([sketch_of(doc)])
    api.edit(doc.SectionGroup, catalog="UPE")
    screen.edit(doc.SectionGroup)
    assert screen.widget("drawing").profile.shape == "channel"
    screen.fill(catalog="None: type the dimensions", profile_shape="Tee", profile_formed="Welded", profile_radius="0")
    screen.fill(profile_width="100 mm", profile_height="80 mm", profile_web="6 mm", profile_flange="90 mm")
    screen.press("Ok")
    assert "do not fit" in screen.error() and screen.widget("drawing").profile is None
    screen.fill(profile_flange="10 mm")
    screen.ok()
    model = api.to_model(structure)
    assert model.areas() == approx([100 * 10 + 70 * 6] * 3)
    assert (model.sections[0].profile.formed, model.sections[0].catalog) == ("welded", None)
