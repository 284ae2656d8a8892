"""A model's loads as demands."""

from dataclasses import dataclass

import numpy as np

from ..analysis.frame import Frame
from ..analysis.frame_static import solve_frame
from ..analysis.limits import MemberLimits
from ..arrays import Array
from ..errors import InputError, listing, quote
from ..model.loads import Loads
from ..model.model import Model
from .demand import Demand
from .programme import Statics

_CASES_AT_ONCE = 32


def statics_of(model: Model) -> tuple[Statics, list[str]]:
    """The equilibrium of a frame, and a warning if some of its bars cannot be limited."""
    if not model.is_beam.any():
        raise InputError('plastic analysis is for frames: give some members "kind": "beam"')
    squash = model.areas() * model.material_values("yield_strength")
    unknown = ~model.is_beam & np.isnan(squash)
    axial = np.tile(np.nan_to_num(squash, nan=np.inf), (2, 1))
    if "buckling" in model.table("limits") and not (model.is_beam | unknown).all():
        buckling = MemberLimits.of(model).capacities(model.areas(), model.lengths).force[2]
        axial[1] = np.where(unknown, np.inf, np.fmin(axial[1], buckling))
    names = listing([quote(model.member_ids[bar]) for bar in np.flatnonzero(unknown)])
    return Statics(Frame(model), axial), [
        f"bar {names} has no area or yield strength, so it is taken never to yield"
    ] * bool(names)


@dataclass(frozen=True)
class Case:
    name: str
    demand: Demand
    along: Array  # each beam's load per length, along itself


def proportional(model: Model, statics: Statics) -> list[Case]:
    """Each load case that counts, as loads that grow together."""
    loads, frame = Loads.of(model), statics.frame
    loads = loads.only(np.flatnonzero(loads.checked))
    frame.check_loads(loads)
    loading = frame.loading(loads, statics.geometry)
    spans = np.zeros((*loading.across.shape, 3))
    spans[..., 2] = -loading.across * model.lengths**2 / 2
    free, none = frame.freedoms.gather(loading.nodal).T, np.zeros((0, *spans.shape[1:]))
    return [
        Case(name, Demand(free[case], spans[case : case + 1], none, np.zeros((0, 2))), loading.along[case])
        for case, name in enumerate(loads.names)
    ]


def variable(model: Model, statics: Statics) -> tuple[Demand, Demand]:
    """The elastic envelopes of the section forces, and of the axial forces.

    Load cases that do not vary are permanent; if there are several, one acts at a time.
    """
    entries = model.data.get("variable_loads")
    if not entries:
        raise InputError("shakedown needs loads that vary: give 'variable_loads', or a load case a range of factors")
    varied = {entry["case"] for entry in entries if "case" in entry}
    cases, combinations = model.table("load_cases"), model.table("combinations")
    # A varying case is taken out of the combinations that it is in; what is left of them is permanent.
    steady = {
        name: kept
        for name, factors in combinations.items()
        if (kept := {case: f for case, f in factors.items() if case not in varied})
    }
    permanent = {name: case for name, case in cases.items() if name not in varied} or {"": {}}
    batches = [Model({**model.data, "load_cases": permanent, "combinations": steady})]
    for first in range(0, len(entries), _CASES_AT_ONCE):
        chosen = {
            str(n): cases[entry["case"]] if "case" in entry else _unit_load(model, entry)
            for n, entry in enumerate(entries[first : first + _CASES_AT_ONCE])
        }
        batches.append(Model({**model.data, "load_cases": chosen, "combinations": {}}))
    sections, axials = [], []
    for batch in batches:
        loads = Loads.of(batch)
        response, _ = solve_frame(statics.frame, loads.only(np.flatnonzero(loads.checked)))
        sections.append(statics.parabolas(response.forces[0]))
        sections[-1][..., 2] = response.polynomials[2]
        axials.append(np.stack([response.axial(0.0)[0], response.axial(1.0)[0], 0 * response.across], axis=-1))
    factors = np.array([(entry["min"], entry["max"]) for entry in entries], float)
    balanced = np.zeros(statics.frame.freedoms.count)
    of_sections, of_axials = (Demand(balanced, own[0], np.concatenate(own[1:]), factors) for own in (sections, axials))
    return of_sections, of_axials


def _unit_load(model: Model, entry: dict) -> dict:
    direction = entry["direction"]
    load = (
        {direction: 1.0}
        if isinstance(direction, str)
        else dict(zip(("fx", "fy"), model.direction(direction).tolist(), strict=True))
    )
    return {"nodal": {entry["node"]: load}}
