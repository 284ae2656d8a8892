"""What bars are made of."""

from __future__ import annotations

from typing import Protocol

from ...engine.model.presets import UNIT_WEIGHT
from ...engine.translation import translatable
from .builder import ModelBuilder
from .fields import Field
from .part import Part, PartObject

MODEL_KEYS = {
    "youngs_modulus": "E",
    "shear_modulus": "G",
    "allowable_tension": "allowable_tension",
    "allowable_compression": "allowable_compression",
    "yield_strength": "yield_strength",
    "proportional_limit": "proportional_limit",
}


class MaterialObject(PartObject, Protocol):
    Proxy: Material


class Material(Part[MaterialObject]):
    ICON, TITLE, FUNCTION = "material", translatable("Material"), "add_material"
    FIELDS = (
        Field("YoungsModulus", "stress", translatable("The modulus of elasticity, E")),
        Field("ShearModulus", "stress", translatable("The shear modulus, G")),
        Field("Density", "density", translatable("Mass per volume")),
        Field("AllowableTension", "stress", translatable("The stress limit in tension; 0 for none")),
        Field("AllowableCompression", "stress", translatable("The stress limit in compression; 0 for none")),
        Field("YieldStrength", "stress", translatable("For the Johnson and Eurocode buckling curves")),
        Field("ProportionalLimit", "stress", translatable("For Pedersen's buckling curve")),
    )

    def contribute(self, obj: MaterialObject, model: ModelBuilder) -> None:
        values = self.values(obj)
        entry = {key: values[keyword] for keyword, key in MODEL_KEYS.items() if values[keyword]}
        model.add("materials", obj, {**entry, "unit_weight": values["density"] * UNIT_WEIGHT})
