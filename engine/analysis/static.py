"""The analysis job: a model in, its linear elastic response out."""

from dataclasses import replace

import numpy as np

from ..arrays import Array
from ..errors import listing, quote
from ..model.loads import Loads
from ..model.model import Model
from .frame_static import FrameAnalysis, analyze_frame
from .limits import DisplacementLimits, MemberLimits, member_utilization
from .result import Analysis
from .truss import Truss

AT_MEANS = "this analysis is at the stated values and leaves the uncertainty out: see the reliability for that"
_LARGE_ROTATION = 0.1  # radians


def analyze(model: Model) -> Analysis:
    """Analyse every load case and combination. Raises ``MechanismError`` for a mechanism."""
    result = analyze_frame(model) if model.is_beam.any() else _analyze_truss(model)
    result = _with_slenderness(result)
    warnings = (*model.warnings, *_unchecked(model), *_large_movements(model, result.displacements), *result.warnings)
    return replace(result, warnings=warnings + (AT_MEANS,) * ("uncertainty" in model.data))


def _analyze_truss(model: Model) -> Analysis:
    loads = Loads.of(model)
    truss = Truss.of(model, loads)
    limits = MemberLimits.of(model)
    state = truss.solve(model.areas("an elastic analysis"), model.coordinates)
    capacities = limits.capacities(state.areas, state.lengths)
    return Analysis(
        model,
        loads,
        state.areas,
        state.displacements,
        state.forces,
        state.reactions(),
        capacities.force,
        member_utilization(state.forces, capacities),
        DisplacementLimits.of(model),
        (),
    )


def _with_slenderness(result: Analysis) -> Analysis:
    """One more check, the same in every case, if any section limits it."""
    model = result.model
    if np.isnan(model.section_values("max_slenderness")).all():
        return result
    limits = MemberLimits.of(model)
    used = np.tile(
        limits.slenderness(result.areas, model.lengths) / limits.max_slenderness, (len(result.loads.names), 1, 1)
    )
    if isinstance(result, FrameAnalysis):
        result = replace(
            result, at_check={key: np.concatenate([part, 0 * used], axis=1) for key, part in result.at_check.items()}
        )
    return replace(
        result,
        capacities=np.vstack([result.capacities, np.full(len(result.areas), np.inf)]),
        member_checks=np.concatenate([result.member_checks, used], axis=1),
        check_names=(*result.check_names, "slenderness"),
    )


def _unchecked(model: Model) -> list[str]:
    members = np.flatnonzero(np.isinf(model.allowable("allowable_tension") + model.allowable("allowable_compression")))
    if not len(members) or "strength" in model.table("uncertainty"):
        return []
    names = list(model.table("materials"))
    materials = listing([quote(names[index]) for index in np.unique(model.material_of[members])])
    return [f"material {materials} lacks an allowable stress in tension or compression, so that stress is not checked"]


def _large_movements(model: Model, displacements: Array) -> list[str]:
    relative = displacements[:, model.ends[:, 1]] - displacements[:, model.ends[:, 0]]
    turned = np.linalg.norm(relative[..., : model.dimension], axis=2).max(axis=0) / model.lengths
    if turned.max() <= _LARGE_ROTATION:
        return []
    return [
        f"the ends of member {quote(model.member_ids[turned.argmax()])} move apart or sideways by "
        f"{turned.max():.0%} of its length: linear analysis does not hold for displacements this large"
    ]
