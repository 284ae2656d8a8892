import pytest
from pytest import approx

from kingpost import InputError
from kingpost.workbench import api
from support.documents import C, loaded, reopen, sketch_of, state
from support.models import case_path


def test_reference_truss_is_written_back(doc, tmp_path):
    api.import_model(doc, case_path("uncertain_10"))
    structure = reopen(doc, tmp_path).Structure
    assert api.optimize(structure).weight == approx(256.902, rel=1e-3)
    limits = api.reliability(structure).limits
    assert max(limit["failure_probability"] / limit["max_failure_probability"] for limit in limits) == approx(
        1, abs=1e-3
    )


def test_shape_and_sizes_under_a_random_load(doc):
    structure = loaded([sketch_of(doc)])
    doc.removeObject("BucklingLimit")
    api.add_movable_joint(structure, C, "y", -2000, 5000)
    before = state(doc)
    with pytest.raises(InputError, match="variable 'E' has a std of 50%"):
        api.set_uncertainty(structure, {"E": {"subject": doc.getObject("Material"), "spread": 0.5}})
    assert state(doc) == before
    certain = api.optimize(structure).weight
    api.set_uncertainty(structure, {"Q": {"subject": doc.LoadCase, "spread": 0.1}}, max_failure_probability=0.0013499)
    assert api.optimize(structure).weight == approx(1.3 * certain, rel=1e-4)
