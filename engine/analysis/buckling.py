"""The compression capacity of a pin-ended member, on each buckling curve.

A curve is a function of the area A and the Euler load Ne. Besides the capacity C it returns
d ln C / d ln A and d ln C / d ln Ne; since C is homogeneous of degree one, they add up to 1, and
only the second is needed.
"""

from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import InputError, quote
from ..model.catalogs import IMPERFECTIONS
from ..model.model import Model

ROD = 1 / (4 * np.pi)  # I / A^2 of a solid round bar
EUROCODES = {"ec3": (0.49, 0.2), "ec9": (0.32, 0.0)}  # imperfection and plateau


@dataclass(frozen=True)
class Buckling:
    curve: str
    safety_factor: float
    strength: Array  # yield strength; the proportional limit for Pedersen's curve
    allowable: Array
    imperfection: Array
    plateau: float

    @classmethod
    def of(cls, model: Model) -> "Buckling | None":
        limit = model.table("limits").get("buckling")
        if limit is None:
            return None
        curve = limit["curve"]
        purpose = f"the {curve} buckling curve"
        key = "proportional_limit" if curve == "pedersen" else "yield_strength"
        strength = model.material_values(key, "" if curve == "euler" else purpose)
        allowable = model.allowable("allowable_compression")
        if curve == "pedersen" and np.isinf(allowable).any():
            member = model.member_ids[int(np.isinf(allowable).argmax())]
            raise InputError(f"member {quote(member)} has no 'allowable_compression', which {purpose} needs")
        imperfection, plateau = EUROCODES.get(curve, (0.0, 0.0))
        imperfections = np.full(len(allowable), limit.get("imperfection", imperfection))
        if curve == "ec3":  # a section's own curve comes first, then the limit's constant, then a profile's curve
            named = [
                s.get("buckling_curve") or ("imperfection" not in limit and s.get("profile", {}).get("curve"))
                for s in model.table("sections").values()
            ]
            own = np.array([IMPERFECTIONS.get(name or "", np.nan) for name in named])[model.section_of]
            imperfections = np.where(np.isnan(own), imperfections, own)
        return cls(
            curve, limit.get("safety_factor", 1.0), strength, allowable, imperfections, limit.get("plateau", plateau)
        )

    def capacity(self, areas: Array, euler: Array) -> tuple[Array, Array]:
        """The capacity, and d ln capacity / d ln Ne."""
        if self.curve == "euler":
            return euler / self.safety_factor, np.ones_like(euler)
        squash = self.strength * areas
        squared = squash / euler  # the relative slenderness, squared
        if self.curve == "pedersen":
            stocky = squared < 1
            # With Ac = A s^2: p Ac / S + sc (A - Ac).
            bend = (self.strength / self.safety_factor - self.allowable) * areas * squared
            capacity = np.where(stocky, bend + self.allowable * areas, euler / self.safety_factor)
            return capacity, np.where(stocky, -bend / capacity, 1.0)
        if self.curve == "johnson":
            stocky, short = squared < 2, np.minimum(squared, 2)
            capacity = np.where(stocky, squash * (1 - short / 4), euler)
            return capacity / self.safety_factor, np.where(stocky, short / (4 - short), 1.0)
        slenderness = np.sqrt(squared)
        phi = (1 + self.imperfection * np.maximum(slenderness - self.plateau, 0) + squared) / 2
        root = np.sqrt(np.maximum(phi**2 - squared, 1e-30))
        reduction = np.minimum(1 / (phi + root), 1.0)
        phi_slope = self.imperfection * (slenderness > self.plateau) / 2 + slenderness
        slope = (phi_slope + (phi * phi_slope - slenderness) / root) * reduction * slenderness / 2
        return reduction * squash / self.safety_factor, slope
