"""Basin hopping: upset the best design, descend again, and keep what is lighter.

Bending stiffness grows faster than weight. So a frame that must be stiff is lightest with a few heavy members, and
each choice of those is a local optimum. They lie several per cent apart. Buckling does the like to a
redundant truss, and so does a load that can be made to lean it against the wind.
"""

import numpy as np

from ..arrays import Array
from .clear_starts import pulled_clear
from .descent import carry_over, rough_descent, weight_allowing_for_limits
from .effort import Effort
from .problem import Point
from .resizing import scale_to_boundary
from .search import GOVERNS, WORTH_KEEPING, Search
from .stiffness_hops import StiffnessHops
from .stiffness_model import is_governed_by_displacements
from .upsets import Upsets

_ANOTHER_OPTIMUM = 0.99  # of the weight before
_HOPS_TO_A_VARIABLE = 5  # in a row that gain nothing; where there seems to be one optimum, one of each kind will do
_DESIGNS_IN_A_HOP, _STEPS_IN_A_ROUND = 20, 300  # as a rule
_IDLE_IF_RUGGED = 8000  # further steps of the stand-in that may go by with no gain
_FALSE_LEADS = 3  # of the stand-in, and so many more for each that gains; then it is taken to miss what governs
_HIDDEN_BY_JOINTS = 1.05  # a descent that moves them gains more in the end than its first steps promise
_FULL_GAIN = 0.01  # of a hop in the real problem, which earns half the first effort again
_IN_PLACE_OF = 10  # the hops in the real problem that those in the stand-in replace


class Hopping:
    """What it finds is in ``search``."""

    def __init__(self, search: Search, effort: Effort, end: Point | None, is_rugged: bool = False) -> None:
        """``end`` is the lightest so far, as ``carry_over`` gives it. It ``is_rugged`` if starts ended apart."""
        base = search.best or search.nearest
        assert base is not None
        self._search, self._effort, self._upsets = search, effort, Upsets(search.problem)
        self._base, self._cheap = base, search.with_lengths_of(base)
        self._first = self._lightest = weight_allowing_for_limits(end)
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
        hops = StiffnessHops(self._cheap, self._base, self._upsets)
        steps_at_gain, leads_left = 0, _FALSE_LEADS * effort.patience
        while hops.steps <= most_steps and leads_left:
            idle_steps = effort.patience * (_STEPS_IN_A_ROUND + hops.ruggedness * _IDLE_IF_RUGGED)
            if hops.steps > steps_at_gain + idle_steps:
                break
            if (start := hops.proposal()) is None:
                continue
            if self._descend(start, is_promising=True):
                hops.go_on_from(self._base)
                steps_at_gain, leads_left = hops.steps, leads_left + _FALSE_LEADS
            else:
                leads_left -= 1
        if search.problem.model.dimension == 2:  # in space, buckling about two axes leaves more for the others to find
            self._budget -= _IN_PLACE_OF * _DESIGNS_IN_A_HOP

    def in_general(self) -> None:
        """Until hops have long brought nothing, or the effort is spent. Gains add to that."""
        search, kinds = self._search, self._upsets.in_general
        hops, designs, hops_at_gain, designs_at_gain = 0, 0, 0, 0
        of_a_hop = _DESIGNS_IN_A_HOP + self._effort.resizings_to_resume
        while designs + of_a_hop <= min(self._budget, designs_at_gain + self._budget / 2):
            patience = _HOPS_TO_A_VARIABLE * search.variables.count
            if not (self._is_rugged or _needs_stiffness(search) or self.has_found_another_optimum):
                patience = min(patience, len(kinds))
            if hops - hops_at_gain >= patience * self._effort.patience:
                return
            cheap, before, weight = self._cheap, self._cheap.designs, self._lightest
            has_gained = self._descend(pulled_clear(search.problem, kinds[hops % len(kinds)](self._base.x)))
            hops, designs = hops + 1, designs + max(cheap.designs - before, 1)
            if has_gained:
                hops_at_gain, designs_at_gain = hops, designs
                share = min((1 - self._lightest / weight) / _FULL_GAIN, 1.0)
                self._budget += round(share * self._effort.hopping / 2)

    def _begin(self) -> None:
        self._starts += 1
        self._search.begin(f"further start {self._starts}")

    def _descend(self, start: Array, is_promising: bool = False) -> bool:
        """Returns whether it ends lighter than the base, which it then becomes."""
        self._begin()
        search, cheap, to_beat = self._search, self._cheap, WORTH_KEEPING * self._lightest
        if (point := cheap.attempt(start)) is None:
            return False
        in_reach = np.inf
        if not is_promising:
            point = scale_to_boundary(cheap, point, 2, 0.2)
            in_reach = to_beat * (_HIDDEN_BY_JOINTS if search.variables.count > search.variables.sizes else 1.0)
        point = rough_descent(cheap, point, self._effort.resizings_to_resume, to_beat=in_reach)
        if weight_allowing_for_limits(point) >= to_beat:
            return False
        end = carry_over(search, point.x)
        if (found := weight_allowing_for_limits(end)) >= to_beat:
            return False
        self._base, self._lightest = search.best or self._base, found
        self._cheap = search.with_lengths_of(self._base)
        return True


def _needs_stiffness(search: Search) -> bool:
    """Whether a limit governs that no one member can meet, such as a sway."""
    best = search.best
    return best is not None and bool((best.values[search.problem.owners < 0] > GOVERNS).any())
