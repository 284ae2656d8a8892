"""The collapse and shakedown jobs."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..analysis.diagram import STATIONS
from ..arrays import Array
from ..errors import InputError, listing, quote
from ..model.model import Model
from .demand import Demand, basis
from .loading import proportional, variable
from .moments import plastic_moments, shape_factors
from .programme import LimitState, largest_factor
from .statics import Statics

_AXIAL_MATTERS = 0.15  # of the squash load: about where an I section starts to lose plastic moment


@dataclass(frozen=True)
class PlasticResult:
    """``details`` is the rest of what the command prints."""

    model: Model
    load_factor: float
    details: dict[str, Any]
    warnings: tuple[str, ...]

    @property
    def max_utilization(self) -> float:
        return 1 / self.load_factor

    def to_dict(self) -> dict[str, Any]:
        return {
            "load_factor": self.load_factor,
            **self.details,
            "units": self.model.units.to_dict(),
            "warnings": list(self.warnings),
        }


def collapse(model: Model) -> PlasticResult:
    """The factor on each load case at which the frame becomes a mechanism. ``load_factor`` is the least."""
    statics = Statics(model)
    moments = plastic_moments(model, "a collapse analysis")
    cases: dict[str, dict[str, Any]] = {}
    squeezed = np.zeros(len(moments))
    for case in proportional(statics):
        limit = largest_factor(statics, case.demand, moments)
        if limit is None:
            cases[case.name] = {"load_factor": None}
            continue
        forces = _least_axial(statics, limit.forces)
        own = statics.parabolas(forces) + limit.lower * case.demand.alternatives[0]
        axial = np.abs(forces[: len(moments)]) + limit.lower * case.axial_spread
        squeezed = np.maximum(squeezed, axial)
        cases[case.name] = {
            **_mechanism(statics, limit, moments),
            "moments": _along(model, own @ basis(STATIONS).T),
            "axial_forces": dict(zip(model.member_ids, forces[: len(moments)].tolist(), strict=True)),
        }
    failing = {name: case for name, case in cases.items() if case["load_factor"] is not None}
    if not failing:
        raise InputError(_NO_COLLAPSE)
    name = min(failing, key=lambda name: failing[name]["load_factor"])
    headline = {key: failing[name][key] for key in ("lower_bound", "upper_bound", "hinges")}
    factor = float(failing[name]["load_factor"])
    return PlasticResult(
        model,
        factor,
        {"case": name, **headline, "cases": cases},
        (*statics.warnings, *_axial_warnings(model, squeezed)),
    )


_NO_COLLAPSE = (
    "the frame cannot collapse by plastic hinges under these loads: they bend nothing, and go to the supports as axial "
    "force alone. Check the members for squashing and buckling with an elastic analysis"
)


def alternating_factors(statics: Statics, demand: Demand, moments: Array) -> Array:
    """For each member, the factor at which its section force swings through its whole elastic range."""
    model = statics.model
    ranges = np.where(model.is_beam, 2 * moments / shape_factors(model), statics.axial.sum(axis=0))
    swing = demand.swing()
    return np.divide(
        ranges,
        swing,
        out=np.full(len(swing), np.inf),
        where=swing > 1e-12 * (swing / statics.arms).max() * statics.arms,
    )


def shakedown(model: Model) -> PlasticResult:
    """The factor on the ranges of the loads beyond which plastic strain never stops, by ratcheting or alternating."""
    statics = Statics(model)
    moments = plastic_moments(model, "a shakedown analysis")
    demand, axial = variable(statics)
    limit, alternating = largest_factor(statics, demand, moments), alternating_factors(statics, demand, moments)
    if limit is None and np.isinf(alternating).all():
        raise InputError(_NO_COLLAPSE)
    incremental = np.inf if limit is None else limit.lower
    factor, count = float(min(incremental, alternating.min())), len(moments)
    residual = (
        np.zeros(len(statics.modes)) if limit is None else _least_axial(statics, limit.forces) * factor / incremental
    )
    members, t = np.repeat(np.arange(count), len(STATIONS)), np.tile(STATIONS, count)
    envelopes = [factor * demand.envelope(members, t, sign).reshape(count, -1) for sign in (1, -1)]
    own = np.outer(residual[:count], (1, 1, 0))
    details = {
        **({"hinges": []} if limit is None else _mechanism(statics, limit, moments)),
        "load_factor": factor,
        "incremental_factor": None if limit is None else incremental,
        "alternating_factor": None if np.isinf(alternating).all() else float(alternating.min()),
        "governed_by": "incremental collapse" if incremental <= alternating.min() else "alternating plasticity",
        "alternating_member": model.member_ids[alternating.argmin()],
        "residual_moments": _along(model, statics.parabolas(residual) @ basis(STATIONS).T),
        "max_moments": _along(model, envelopes[0]),
        "min_moments": _along(model, envelopes[1]),
    }
    squeezed = np.maximum(*(axial.peaks(own, factor, sign)[1] for sign in (1, -1)))
    return PlasticResult(model, factor, details, (*statics.warnings, *_axial_warnings(model, squeezed)))


def _along(model: Model, values: Array) -> dict[str, list[float]]:
    return {model.member_ids[beam]: values[beam].tolist() for beam in np.flatnonzero(model.is_beam)}


def _least_axial(statics: Statics, forces: Array) -> Array:
    """The programme leaves redundant axial forces in beams arbitrary; take the smallest that keep equilibrium."""
    beams = np.flatnonzero(statics.model.is_beam)
    matrix, compatibility = statics.equilibrium[:, beams], statics.compatibility
    stiffness = np.zeros(len(compatibility.coefficients))
    stiffness[statics.modes[beams]] = 1.0
    solve = compatibility.solver(stiffness, shift=1e-9)
    axial = np.zeros(len(beams))
    for _ in range(4):
        axial += matrix.T @ solve((matrix @ (forces[beams] - axial))[:, None])[:, 0]
    forces = forces.copy()
    forces[beams] = axial
    return forces


def _mechanism(statics: Statics, limit: LimitState, moments: Array) -> dict[str, Any]:
    """Hinges and movements, scaled so that the largest rotation is 1. Neighbouring stations in a span are one hinge."""
    model, capacities = statics.model, statics.capacities(moments)
    merged: dict[tuple[int, float, bool], list[int]] = {}
    for index, (member, t, rotation) in enumerate(
        zip(limit.members.tolist(), limit.stations, limit.rotations, strict=True)
    ):
        merged.setdefault((member, t if t in (0, 1) else 0.5, rotation > 0), []).append(index)
    scale = max(
        abs(limit.rotations[rows].sum()) * statics.arms[key[0]] / statics.structure.arm for key, rows in merged.items()
    )
    hinges, yielding = [], []
    for (member, _, sagging), rows in sorted(merged.items()):
        rotation = float(limit.rotations[rows].sum())
        t = float(limit.rotations[rows] @ limit.stations[rows]) / rotation
        force = capacities[1 - sagging, member] * np.sign(rotation)
        if not model.is_beam[member]:
            yielding.append({"member": model.member_ids[member], "elongation": rotation / scale, "force": float(force)})
            continue
        start, end = model.coordinates[model.ends[member]]
        hinges.append(
            {
                "member": model.member_ids[member],
                "node": model.node_ids[model.ends[member, int(t)]] if t in (0, 1) else None,
                "position": t * float(model.lengths[member]),
                "point": (start + t * (end - start)).tolist(),
                "rotation": rotation / scale,
                "moment": float(force),
            }
        )
    moved = statics.structure.nodal_movements(limit.movements[None] / scale)[0, :, :2]
    return {
        "load_factor": limit.lower,
        "lower_bound": limit.lower,
        "upper_bound": limit.upper,
        "hinges": hinges,
        "yielding_bars": yielding,
        "mechanism": dict(zip(model.node_ids, moved.tolist(), strict=True)),
    }


def _axial_warnings(model: Model, axial: Array) -> list[str]:
    shares = np.where(model.is_beam, axial / (model.areas() * model.material_values("yield_strength")), 0.0)
    heavy = [member for member in np.argsort(-np.nan_to_num(shares)) if shares[member] > _AXIAL_MATTERS]
    found = []
    if heavy:
        names = listing([f"{quote(model.member_ids[member])} ({shares[member]:.0%})" for member in heavy], 5)
        found.append(
            f"the axial force is too large to ignore in member {names} of the squash load: the true factor is lower"
        )
    if np.isnan(shares).any():
        found.append(
            "some beams have no area or yield strength, so their axial force is not compared with their squash load"
        )
    return found
