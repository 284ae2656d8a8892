"""What a model states to be random."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class RandomVariable:
    """Either a modulus of a material, whose stated value is its mean, or a factor on a load case."""

    name: str
    std: float
    distribution: str = "normal"
    material: str | None = None
    property: Literal["E", "G"] | None = None
    case: str | None = None
    mean: float = 1.0  # of a factor


@dataclass(frozen=True)
class RandomStrength:
    mean: float
    std: float
    distribution: str = "normal"


@dataclass(frozen=True)
class Uncertainty:
    variables: tuple[RandomVariable, ...]
    correlations: tuple[tuple[str, str, float], ...]
    strength: RandomStrength | None
    max_failure_probability: float | None

    @classmethod
    def read(cls, stated: Mapping[str, Any]) -> "Uncertainty":
        return cls(
            tuple(RandomVariable(name, **variable) for name, variable in stated.get("variables", {}).items()),
            tuple((one, other, rho) for one, other, rho in stated.get("correlations", ())),
            RandomStrength(**stated["strength"]) if "strength" in stated else None,
            stated.get("max_failure_probability"),
        )
