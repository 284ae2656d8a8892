"""The analysis job: a model in, its linear elastic response and utilisations out."""

from collections.abc import Iterator

import numpy as np

from ..analysis.response import respond
from ..errors import listing, quote
from ..loads.loads import Loads
from ..model.model import Model
from .registry import checks_of
from .result import Analysis

AT_MEANS = "this analysis is at the stated values and leaves the uncertainty out: see the reliability for that"
_LARGE_ROTATION = 0.1  # radians


def analyze(model: Model) -> Analysis:
    """Analyse every load case and combination. Raises ``MechanismError`` for a mechanism."""
    analysis = Analysis(respond(model, Loads.of(model)), checks_of(model))
    warnings = [
        *model.warnings,
        *_lacking_allowables(model),
        *_large_movements(analysis),
        *_lacking_properties(analysis),
        *_unlimited_spans(analysis),
    ]
    if model.uncertainty is not None:
        warnings.append(AT_MEANS)
    analysis.warnings = tuple(dict.fromkeys(warnings))
    return analysis


def _lacking_allowables(model: Model) -> Iterator[str]:
    is_lacking = np.isinf(model.allowable("allowable_tension") + model.allowable("allowable_compression"))
    has_strength = model.uncertainty is not None and model.uncertainty.strength is not None
    if is_lacking.any() and not has_strength:
        materials = listing([quote(model.material_ids[index]) for index in np.unique(model.material_of[is_lacking])])
        yield f"material {materials} lacks an allowable stress in tension or compression, so that stress is not checked"


def _lacking_properties(analysis: Analysis) -> Iterator[str]:
    model, sections = analysis.model, analysis.model.member_sections
    for check in analysis.checks:
        for need in check.needs(model):
            lacking = np.flatnonzero(need.members & np.isnan(sections.get(need.row)))
            keys = np.array([sections.key(need.row, member) for member in lacking.tolist()])
            for key in dict.fromkeys(keys.tolist()):
                names = [quote(model.section_ids[index]) for index in np.unique(model.section_of[lacking[keys == key]])]
                yield f"section {listing(names)} has no {key}, so its {need.unchecked} is not checked"


def _large_movements(analysis: Analysis) -> Iterator[str]:
    model, translations = analysis.model, analysis.displacements[..., : analysis.model.dimension]
    relative = translations[:, model.ends[:, 1]] - translations[:, model.ends[:, 0]]
    turned = np.linalg.norm(relative, axis=2).max(axis=0) / model.lengths
    if turned.max() > _LARGE_ROTATION:
        yield (
            f"the ends of member {quote(model.member_ids[turned.argmax()])} move apart or sideways by "
            f"{turned.max():.0%} of its length: linear analysis does not hold for displacements this large"
        )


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
