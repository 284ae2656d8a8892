"""The options of an optimisation."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Settings:
    method: str = "auto"
    reliability: str = "linear"  # how means and deviations are found, if the model has uncertainty
    max_profiles: int | None = None
