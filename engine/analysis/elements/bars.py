"""Bars, pinned at both ends. Their one mode is the stretch, and they hand their weight to their ends."""

import numpy as np

from ...arrays import Array
from ...loads.loads import Loads
from ...model.model import Model
from ..diagram import Diagram
from ..geometry import at_ends
from ..member_state import NO_STATIONS, MemberState
from .family import Arguments, ElementArrays, Elements, Family


class Bars(Family):
    modes = 1
    bowing = np.zeros((1, 1))  # a bar only turns: its own buckling is a member check

    def __init__(self, model: Model, members: Array) -> None:
        super().__init__(model, members)
        self.reach = model.dimension

    def elements(self, arguments: Arguments, loads: Loads) -> Elements:
        return _BarElements(self, arguments, loads)


class _BarElements(Elements):
    def arrays(self) -> ElementArrays:
        stiffness = self.arguments.modulus * self.section.area / self.lengths
        return ElementArrays(at_ends(self.cosines), stiffness, None, self.end_loads())

    def state(self, forces: Array, translations: Array | None = None, stations: Array = NO_STATIONS) -> MemberState:
        return MemberState(self.section, self.lengths, self.arguments.modulus, Diagram(forces, forces))
