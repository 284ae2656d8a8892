import numpy as np
import pytest
from pytest import approx

from kingpost import analyze, parse_model
from kingpost.engine.model.joining import join
from support.models import generated


def joined(*lines, **rules):
    return join(np.array(lines, float).reshape(-1, 2, 2), 0.1, **rules)


def kinds(network):
    return [flaw.kind for flaw in network.flaws]


def test_tolerance_joins_warns_or_ignores():
    assert len(joined((0, 0, 100, 0), (100.09, 0, 100, 100)).points) == 3
    near = joined((0, 0, 100, 0), (100.2, 0, 100.2, 100), (0, 0, 100.2, 100))
    assert (len(near.points), kinds(near), near.flaws[0].gap) == (4, ["near_joint"], approx(0.2))
    short = joined((0, 0, 4, 0), (4, 0, 0, 9000), (0, 9000, 0, 0))
    assert (len(short.bars), kinds(short)) == (3, [])


def test_line_that_ends_on_another_splits_it():
    network = joined((0, 0, 100, 0), (70, 0.05, 70, 50), (30, 0, 30, 50))
    assert network.points[network.bars[network.line_of == 0]][:, :, 0].tolist() == [[0, 30], [30, 70], [70, 100]]
    assert kinds(joined((0, 0, 100, 0), (70, 0.5, 0, 50), (0, 50, 0, 0))) == ["near_line"]


def test_crossing_diagonals_join_only_on_request():
    lines = (0, 0, 100, 100), (0, 100, 100, 0), (0, 0, 100, 0)
    assert len(joined(*lines).bars) == 3
    crossed = joined(*lines, crossings=True)
    assert len(crossed.bars) == 5 and crossed.points[-1] == approx([50, 50])


def test_repeated_and_useless_lines_are_reported_and_count_once():
    network = joined((0, 0, 100, 0), (100, 0, 0, 0), (50, 0, 150, 0), (7, 7, 7, 7.01), (0, 500, 9, 500))
    assert sorted(set(kinds(network))) == ["duplicate", "overlap", "stray", "zero_length"]
    assert np.linalg.norm(np.diff(network.points[network.bars], axis=1), axis=2).sum() == approx(159)


@pytest.mark.parametrize("bays", [2, 5, 6])
@pytest.mark.parametrize("kind", ["pratt", "howe", "warren", "tower", "grid"])
def test_generated_structures_are_stable_and_clean(kind, bays):
    model = parse_model(generated(kind, bays=bays))
    result = analyze(model)
    assert result.reactions[0].sum(axis=0) == approx(-result.loads.forces[0].sum(axis=0), abs=1e-5)
    assert not join(model.coordinates[model.ends], 0.1).flaws


@pytest.mark.parametrize(("kind", "sign"), [("pratt", 1), ("howe", -1)])
def test_pratt_diagonals_pull_and_howe_diagonals_push(kind, sign):
    model = parse_model(generated(kind))
    assert (sign * analyze(model).axial_forces[0, model.section_of == model.section_ids.index("Diagonals")] > 0).all()
