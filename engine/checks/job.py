"""The analysis job: a model in, its linear elastic response and utilisations out."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..analysis.geometry import dot
from ..analysis.response import respond
from ..arrays import Array
from ..errors import listing, quote
from ..loads.loads import Loads
from ..model.model import Model
from .needs import unchecked_parts
from .registry import checks_of
from .result import Analysis

AT_MEANS = "this analysis is at the stated values and leaves the uncertainty out: see the reliability for that"
_LARGE_ROTATION = 0.1  # radians


def analyze(model: Model) -> Analysis:
    """Analyse every load case and combination. Raises ``MechanismError`` for a mechanism."""
    analysis = Analysis(respond(model, Loads.of(model)), checks_of(model))
    analysis.response.release_solver()
    warnings = [
        *model.warnings,
        *_lacking_allowables(model),
        *_large_movements(analysis),
        *unchecked_parts(model, analysis.checks),
        *_unlimited_spans(analysis),
    ]
    if model.uncertainty is not None:
        warnings.append(AT_MEANS)
    return replace(analysis, warnings=tuple(warnings))


def _lacking_allowables(model: Model) -> Iterator[str]:
    is_lacking = np.isinf(model.allowable("allowable_tension") + model.allowable("allowable_compression"))
    has_strength = model.uncertainty is not None and model.uncertainty.strength is not None
    if is_lacking.any() and not has_strength:
        materials = listing([quote(model.material_ids[index]) for index in np.unique(model.material_of[is_lacking])])
        yield f"material {materials} lacks an allowable stress in tension or compression, so that stress is not checked"


def _large_movements(analysis: Analysis) -> Iterator[str]:
    model, translations = analysis.model, analysis.displacements[..., : analysis.model.dimension]
    relative = translations[:, model.ends[:, 1]] - translations[:, model.ends[:, 0]]
    turned = np.linalg.norm(relative, axis=2).max(axis=0) / model.lengths
    if turned.max() > _LARGE_ROTATION:
        yield (
            f"the ends of member {quote(model.member_ids[turned.argmax()])} move apart or sideways by "
            f"{turned.max():.0%} of its length: linear analysis does not hold for displacements this large"
        )
    elif analysis.has_beams and (angles := _beam_rotations(analysis)).max() > _LARGE_ROTATION:
        yield (
            f"member {quote(model.member_ids[angles.argmax()])} turns or twists by {np.degrees(angles.max()):.0f} "
            "degrees: linear analysis does not hold for rotations this large"
        )


def _beam_rotations(analysis: Analysis) -> Array:
    """The largest of each beam's ends. A hinged end shares only its joint's twist, and only in space."""
    model = analysis.model
    rotations = analysis.displacements[:, model.ends, model.dimension :]  # (case, member, end, axis)
    twists = np.zeros(rotations.shape[:3])
    if model.dimension == 3:
        twists = np.abs(dot(rotations, (model.spans / model.lengths[:, None])[:, None]))
    at_ends = np.where(model.options.released, twists, np.linalg.norm(rotations, axis=3))
    return np.where(model.is_beam, at_ends.max(axis=(0, 2)), 0.0)


def _unlimited_spans(analysis: Analysis) -> Iterator[str]:
    """A limit on all the joints reads as one on the whole structure."""
    model = analysis.model
    for limit in model.limits.displacements if analysis.has_beams else ():
        if limit.nodes is None and not limit.covers_spans:
            moved = np.abs(analysis.member_forces.displacements[analysis.loads.checked] @ limit.directions.T)
            if moved.max() > 1.001 * max(limit.maximum, moved[:, :, [0, -1]].max()):
                member = quote(model.member_ids[moved.max(axis=(0, 2, 3)).argmax()])
                yield (
                    f"member {member} deflects by {moved.max():.4g} between its nodes, where the "
                    "limit does not apply without 'spans'"
                )
