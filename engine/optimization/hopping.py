"""Basin hopping: upset the best design, descend again, and keep what is lighter.

Bending stiffness grows faster than weight. So a frame that must be stiff is lightest with a few heavy members, and
each choice of those is a local optimum. They lie several per cent apart. Buckling does the like to a
redundant truss, and so does a load that can be made to lean it against the wind.
"""

import numpy as np

from ..arrays import Array
from .clear_starts import pulled_clear
from .effort import STEPS_OF_A_HOP, Effort
from .problem import Point
from .resizing import scale_to_boundary, strengthened
from .search import FEASIBLE, GOVERNS, WORTH_KEEPING, Search
from .sqp import sqp
from .stiffness_hops import StiffnessHops
from .stiffness_model import is_governed_by_displacements
from .upsets import Upsets

_ANOTHER_OPTIMUM = 0.99  # of the weight before
_TOLERANCE = 1e-4  # of a hop's descent
_HOPS_TO_A_VARIABLE = 5  # in a row that gain nothing; where there seems to be one optimum, one of each kind will do
_DESIGNS_IN_A_HOP, _STEPS_IN_A_ROUND = 20, 300  # as a rule
_STEPS_TO_A_DESIGN = 1.5  # in the stand-in, for each that the effort allows in the real problem
_SHOWN_BY_STARTS = 0.1  # the least ruggedness, if they ended apart
_IN_PLACE_OF = 10  # the hops in the real problem that those in the stand-in replace


class Hopping:
    """What it finds is in ``search``."""

    def __init__(self, search: Search, effort: Effort, weight: float, is_rugged: bool = False) -> None:
        """``weight`` is the least so far, as ``carry_over`` gives it. It ``is_rugged`` if starts ended apart."""
        base = search.best or search.nearest
        assert base is not None
        self._search, self._effort, self._upsets = search, effort, Upsets(search.problem)
        self._base, self._cheap = base, search.with_lengths_of(base)
        self._first = self._lightest = weight
        self._budget = effort.hopping  # in designs
        self._is_rugged, self._starts = is_rugged, 0

    @property
    def has_found_another_optimum(self) -> bool:
        return self._lightest < _ANOTHER_OPTIMUM * self._first

    def for_stiffness(self) -> None:
        """Hops in the cheap stand-in, if displacements govern. Only what gains there starts a real descent."""
        search, effort = self._search, self._effort
        most_steps = effort.stiffness_steps - _STEPS_IN_A_ROUND  # before the last round
        if search.best is None or most_steps < 0 or not is_governed_by_displacements(search.problem, self._base):
            return
        self._begin()
        hops, steps_at_gain = StiffnessHops(self._cheap, self._base), 0
        while hops.steps <= min(most_steps, steps_at_gain + self._idle_steps(hops.ruggedness)):
            start = hops.proposal(self._upsets.for_stiffness)
            if start is not None and self._descend(start, is_promising=True):
                hops.go_on_from(self._base)
                steps_at_gain = hops.steps
        if search.problem.model.dimension == 2:  # in space, buckling about two axes leaves more for the others to find
            self._budget -= _IN_PLACE_OF * _DESIGNS_IN_A_HOP

    def _idle_steps(self, ruggedness: float) -> float:
        """Those of the stand-in that may go by with no gain. A frame's best optimum may be rare though most agree."""
        effort, is_frame = self._effort, self._search.problem.constraints.structure.has_beams
        fewest = max(_STEPS_IN_A_ROUND * effort.patience, _STEPS_TO_A_DESIGN * effort.hopping if is_frame else 0)
        if self._is_rugged:
            ruggedness = max(ruggedness, _SHOWN_BY_STARTS)
        return max(fewest, ruggedness * effort.stiffness_steps / 2)

    def in_general(self) -> None:
        """Until hops have long brought nothing, or the effort is spent."""
        search, kinds = self._search, self._upsets.in_general
        hops, designs, hops_at_gain, designs_at_gain = 0, 0, 0, 0
        while designs + _DESIGNS_IN_A_HOP <= min(self._budget, designs_at_gain + self._budget / 2):
            patience = _HOPS_TO_A_VARIABLE * search.variables.count
            if not (self._is_rugged or _needs_stiffness(search) or self.has_found_another_optimum):
                patience = min(patience, len(kinds))
            if hops - hops_at_gain >= patience * self._effort.patience:
                return
            cheap, before = self._cheap, self._cheap.designs
            has_gained = self._descend(pulled_clear(search.problem, kinds[hops % len(kinds)](self._base.x)))
            hops, designs = hops + 1, designs + max(cheap.designs - before, 1)
            if has_gained:
                hops_at_gain, designs_at_gain = hops, designs

    def _begin(self) -> None:
        self._starts += 1
        self._search.begin(f"further start {self._starts}")

    def _descend(self, start: Array, is_promising: bool = False) -> bool:
        """Returns whether it ends lighter than the base, which it then becomes."""
        self._begin()
        search, cheap, to_beat = self._search, self._cheap, WORTH_KEEPING * self._lightest
        if (point := cheap.attempt(start)) is None:
            return False
        if not is_promising:
            point = scale_to_boundary(cheap, point, 2, 0.2)
        point, _ = sqp(cheap, point, STEPS_OF_A_HOP, _TOLERANCE, np.inf if is_promising else to_beat)
        if _weight_of(point) >= to_beat or (found := carry_over(search, point.x)) >= to_beat:
            return False
        self._base, self._lightest = search.best or self._base, found
        self._cheap = search.with_lengths_of(self._base)
        return True


def carry_over(search: Search, x: Array, tolerance: float = _TOLERANCE) -> float:
    """Descend on from a design that was found with other buckling lengths, with its own, and make the end feasible.

    Returns the weight before that last step, which only a descent with the modes can take without waste.
    """
    point = end = search.attempt(x)
    if point is not None and search.problem.may_hold_lengths:
        cheap = search.with_lengths_of(point)
        end = sqp(cheap, cheap.evaluate(x), STEPS_OF_A_HOP, tolerance)[0]
        point = search.attempt(end.x)
    if point is None or end is None:
        return np.inf
    if point.worst > 1 / GOVERNS:
        point = strengthened(search, point) or point
    if point.worst > FEASIBLE:
        scale_to_boundary(search, point, 8, 10 * tolerance)
    return _weight_of(end)


def _weight_of(point: Point) -> float:
    """With an allowance for a limit that is slightly exceeded, and infinite if one is far exceeded."""
    return point.weight * max(point.worst, 1.0) if point.worst < 1 / GOVERNS else np.inf


def _needs_stiffness(search: Search) -> bool:
    """Whether a limit governs that no one member can meet, such as a sway."""
    best = search.best
    return best is not None and bool((best.values[search.problem.owners < 0] > GOVERNS).any())
