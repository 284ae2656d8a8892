"""Load cases and combinations as arrays."""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import InputError, quote
from .model import Model
from .schema import LOAD_KEYS


@dataclass(frozen=True)
class Loads:
    """The load cases, then the combinations, along the first axis of each array."""

    names: list[str]
    forces: Array  # (case, node, axis)
    moments: Array  # (case, node)
    gravity: Array  # (case, axis): the direction of self-weight times its factor
    line: Array | None  # (case, member, axis): force per length, if any case has one
    factors: Array  # (case, load case): what each is made of
    checked: Array  # (case,): whether the limits apply; a combined case counts through its combinations

    @classmethod
    def of(cls, model: Model) -> "Loads":
        cases, combinations = model.table("load_cases"), model.table("combinations")
        if not cases:
            raise InputError("there is no load case: add a load, or an entry under 'load_cases'")
        nodal = np.zeros((len(cases), len(model.node_ids), len(LOAD_KEYS)))
        gravity = np.zeros((len(cases), model.dimension))
        line = None
        if any(case.get("member") for case in cases.values()):
            line = np.zeros((len(cases), len(model.member_ids), model.dimension))
            member_index = {name: index for index, name in enumerate(model.member_ids)}
        for row, case in enumerate(cases.values()):
            for node, load in case.get("nodal", {}).items():
                nodal[row, model.node_index[node]] = [load.get(key, 0) for key in LOAD_KEYS]
            if "self_weight" in case:
                gravity[row] = model.direction(case["self_weight"])
            if line is not None:
                for member, load in case.get("member", {}).items():
                    line[row, member_index[member], :2] = load.get("wx", 0), load.get("wy", 0)

        factors = np.array([[entry.get(case, 0.0) for case in cases] for entry in combinations.values()], float)
        factors = factors.reshape(len(combinations), len(cases))

        def combined(basic: Array) -> Array:
            return np.concatenate([basic, np.tensordot(factors, basic, 1)])

        nodal = combined(nodal)
        return cls(
            [*cases, *combinations],
            nodal[:, :, : model.dimension],
            nodal[:, :, 3],
            combined(gravity),
            None if line is None else combined(line),
            combined(np.eye(len(cases))),
            np.concatenate([~factors.any(axis=0), np.ones(len(combinations), bool)]),
        )

    def refuse_bending(self, model: Model, rigid: Array | None = None) -> None:
        """Only a ``rigid`` joint takes a moment, and only a beam a distributed load."""
        turned = self.moments.any(axis=0) if rigid is None else self.moments.any(axis=0) & ~rigid
        if turned.any():
            node = quote(model.node_ids[turned.argmax()])
            raise InputError(f"node {node} carries a moment 'mz', but every member there is pinned")
        if self.line is not None and (bent := self.line.any(axis=(0, 2)) & ~model.is_beam).any():
            member = quote(model.member_ids[bent.argmax()])
            raise InputError(f"member {member} is a bar and cannot carry a distributed load: load its joints")

    def with_weights(self, ends: Array, weights: Array) -> Array:
        """``forces``, with half of each of these members' weights at each of its ends."""
        lumped = np.bincount(ends.ravel(), np.repeat(weights / 2, 2), self.forces.shape[1])
        return self.forces + lumped[None, :, None] * self.gravity[:, None, :]

    def only(self, rows: Array) -> "Loads":
        """Some of the cases, by index."""
        names = [self.names[row] for row in rows]
        line = None if self.line is None else self.line[rows]
        return Loads(
            names,
            self.forces[rows],
            self.moments[rows],
            self.gravity[rows],
            line,
            self.factors[rows],
            self.checked[rows],
        )
