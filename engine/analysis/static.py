"""The analysis job: a model in, its linear elastic response out."""

import numpy as np

from ..arrays import Array
from ..errors import InputError, listing, quote
from ..model.loads import Loads
from ..model.model import Model
from .limits import DisplacementLimits, MemberLimits, member_utilization
from .result import Analysis
from .truss import Truss

_LARGE_ROTATION = 0.1  # radians


def analyze(model: Model) -> Analysis:
    """Analyse every load case and combination. Raises ``MechanismError`` for a mechanism."""
    if model.is_beam.any():
        raise InputError(f"member {quote(model.member_ids[model.is_beam.argmax()])} is a beam; only bars are analysed")
    loads = Loads.of(model)
    truss = Truss.of(model, loads)
    limits = MemberLimits.of(model)
    state = truss.solve(model.areas("an elastic analysis"), model.coordinates)
    capacities = limits.capacities(state.areas, state.lengths)
    weight = float(state.weights.sum())
    return Analysis(
        model,
        loads,
        state.areas,
        None if np.isnan(weight) else weight,
        state.applied,
        state.displacements,
        state.forces,
        state.reactions(),
        capacities.force,
        member_utilization(state.forces, capacities),
        DisplacementLimits.of(model),
        (*model.warnings, *_unchecked(model, limits), *_large_movements(model, state.displacements)),
    )


def _unchecked(model: Model, limits: MemberLimits) -> list[str]:
    members = np.flatnonzero(np.isinf(limits.tension) | np.isinf(limits.compression))
    if not len(members) or "uncertainty" in model.data:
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
