"""Frames: their own parts, and the plastic jobs."""

from typing import Any

from ...engine.errors import InputError
from ...engine.plastic import analysis, design
from ...engine.plastic.analysis import PlasticResult
from ...engine.progress import Callback
from ..objects.beams import LineLoad, Release, VariableLoad
from ..objects.to_model import Builder
from .jobs import Job
from .keywords import new_part
from .transaction import undo_step


def add_release(structure: Any, at: Any, bars: Any = (), **values: Any) -> Any:
    """Hinge the beams at these joints: all of them, or only those of these lines."""
    return new_part(structure, Release, "Release", {"at": at, "bars": bars, **values})


def add_line_load(structure: Any, bars: Any, intensity: Any = (0, 0, 0), case: Any = "LC1", **values: Any) -> Any:
    """Load these beams' lines with a global force per length."""
    return new_part(
        structure, LineLoad, "Distributed load", {"bars": bars, "intensity": intensity, "case": case, **values}
    )


def add_variable_load(
    structure: Any, at: Any, direction: Any = "-y", lower: Any = 0, upper: Any = 0, **values: Any
) -> Any:
    """For shakedown: a force on each of these joints that varies on its own between two values."""
    values = {"at": at, "direction": direction, "lower": lower, "upper": upper, **values}
    return new_part(structure, VariableLoad, "Variable load", values)


def collapse(
    structure: Any, design: bool = False, one_parameter: bool = False, *, progress: Callback | None = None
) -> PlasticResult:
    """Find the collapse load factor. With ``design``, first size every beam group to bring it to 1."""
    return CollapseJob(structure, design, one_parameter).perform(progress)


def shakedown(
    structure: Any, design: bool = False, one_parameter: bool = False, *, progress: Callback | None = None
) -> PlasticResult:
    """Find the shakedown factor. With ``design``, first size every beam group to bring it to 1."""
    return ShakedownJob(structure, design, one_parameter).perform(progress)


class CollapseJob(Job):
    KIND = "collapse"

    def __init__(self, structure: Any, design: bool = False, one_parameter: bool = False) -> None:
        super().__init__(structure)
        self.designs, self.one_parameter = design or one_parameter, one_parameter
        self.analyse, self.design = getattr(analysis, self.KIND), _DESIGNS[self.KIND]

    def compute(self, progress: Callback | None) -> PlasticResult:
        if self.designs:
            return self.design(self.model, one_parameter=self.one_parameter, progress=progress)
        return self.analyse(self.model)

    def apply(self, result: PlasticResult) -> None:
        if not self.designs:
            super().apply(result)
            return
        with undo_step(self.structure.Document, "Plastic design"):
            self._require_unchanged()
            self.resize(result.model)
            written = Builder(self.structure)
            check = self.analyse(written.model)
            if check.load_factor < 1 - 1e-6:
                raise InputError(
                    f"as written back, the design has a load factor of only {check.load_factor:.6g}. "
                    "Nothing was changed."
                )
            self.store(written, check)


class ShakedownJob(CollapseJob):
    KIND = "shakedown"


_DESIGNS = {"collapse": design.design_for_collapse, "shakedown": design.design_for_shakedown}
