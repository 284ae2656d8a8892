"""The units a model may be stated in."""

from dataclasses import dataclass

GRAVITY = 9.80665  # m/s2
MILLIMETRES = {"mm": 1.0, "cm": 10.0, "m": 1000.0, "in": 25.4, "ft": 304.8}
NEWTONS = {"N": 1.0, "kN": 1000.0, "kgf": GRAVITY, "lbf": 4.4482216152605, "kip": 4448.2216152605}


@dataclass(frozen=True)
class Units:
    length: str
    force: str

    @property
    def millimetres(self) -> float:
        """Millimetres in the unit of length."""
        return MILLIMETRES[self.length]

    @property
    def newtons(self) -> float:
        """Newtons in the unit of force."""
        return NEWTONS[self.force]

    @property
    def megapascals(self) -> float:
        """Megapascals in the unit of stress."""
        return self.newtons / self.millimetres**2

    def of(self, measure: str) -> str:
        """The unit of a force, length, moment or stress. A plain number has none."""
        force, length = self.force, self.length
        return {
            "force": force,
            "length": length,
            "moment": f"{force} {length}",
            "stress": f"{force}/{length}²",
            "": "",
        }[measure]

    def to_dict(self) -> dict[str, str]:
        return {"length": self.length, "force": self.force}

    def mass_kg(self, weight: float) -> float:
        return weight * self.newtons / GRAVITY
