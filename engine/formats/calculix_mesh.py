"""The nodes and elements of a CalculiX deck, in which a beam is a chain of quadratic elements."""

from collections.abc import Iterator

import numpy as np

from .deck import Deck

PIECES = 6  # elements to a beam


class Mesh:
    """A beam's inner nodes and elements are numbered after the model's. A released end has a node of its own."""

    def __init__(self, deck: Deck) -> None:
        model = deck.model
        self._ends = deck.ends
        self.points: list[list[float]] = deck.points.tolist()
        self.hinges: list[tuple[int, int]] = []  # (own node, joint)
        self.chains: dict[int, list[int]] = {}  # each beam's nodes, from its start to its end
        self.element_count = len(deck.ends)
        self._element_numbers: dict[int, list[int]] = {}

        is_hinged = model.is_beam[:, None] & model.options.released
        self._joints_in_use = set((model.ends[~is_hinged] + 1).tolist())
        for beam in deck.beams:
            first, last = deck.points[model.ends[beam]]
            places = np.linspace(first, last, 2 * PIECES + 1).tolist()
            inner = [self._new_node(place) for place in places[1:-1]]
            start, end = map(self._end_node, deck.ends[beam], is_hinged[beam])
            self.chains[beam] = [start, *inner, end]
            self._element_numbers[beam] = [beam + 1, *range(self.element_count + 1, self.element_count + PIECES)]
            self.element_count += PIECES - 1

    def elements(self, member: int) -> Iterator[tuple[int, ...]]:
        """Each one's number and nodes."""
        if member not in self.chains:
            yield (member + 1, *self._ends[member])
            return
        for piece, number in enumerate(self._element_numbers[member]):
            yield (number, *self.chains[member][2 * piece : 2 * piece + 3])

    def _new_node(self, point: list[float]) -> int:
        self.points.append(point)
        return len(self.points)

    def _end_node(self, joint: int, is_hinged: bool) -> int:
        """A joint that only hinges reach would belong to no element, so the first of them takes it."""
        if is_hinged and joint in self._joints_in_use:
            own = self._new_node(self.points[joint - 1])
            self.hinges.append((own, joint))
            return own
        self._joints_in_use.add(joint)
        return joint
