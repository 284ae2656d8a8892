"""An input deck for CalculiX and Abaqus, with one step to a load case.

CalculiX expands a beam into solids, so a beam becomes several quadratic elements of the rectangle
with its area and inertia, and agrees with beam theory only roughly.
"""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from ..model.section_table import INERTIA_Z
from .deck import Deck

_PIECES = 6  # elements to a beam
_SHARES = np.array([1, *[4, 2] * (_PIECES - 1), 4, 1]) / (6 * _PIECES)  # of a beam's load, by Simpson's rule


def _real(value: float) -> str:
    return f"{value:.12e}"  # CalculiX reads 20 characters


class _Mesh:
    """A beam's inner nodes and elements are numbered after the model's. A released end has a node of its own."""

    def __init__(self, deck: Deck) -> None:
        model = deck.model
        self.points: list[list[float]] = deck.points.tolist()
        self.hinges: list[tuple[int, int]] = []  # (own node, joint)
        self.chains: dict[int, list[int]] = {}
        self.elements: dict[int, list[tuple[int, ...]]] = {}
        number = len(model.member_ids)
        for beam in np.flatnonzero(model.is_beam).tolist():
            places = np.linspace(
                deck.points[model.ends[beam, 0]], deck.points[model.ends[beam, 1]], 2 * _PIECES + 1
            ).tolist()
            chain = [0, *map(self._node, places[1:-1]), 0]
            for end, joint, released in zip(
                (0, -1), (model.ends[beam] + 1).tolist(), model.options.released[beam], strict=True
            ):
                chain[end] = self._node(places[end]) if released else joint
                self.hinges += [(chain[end], joint)] * int(released)
            numbers = [beam + 1, *range(number + 1, number + _PIECES)]
            number += _PIECES - 1
            self.chains[beam] = chain
            self.elements[beam] = [(tag, *chain[2 * piece : 2 * piece + 3]) for piece, tag in enumerate(numbers)]
        self.count = number
        # A joint that only released beams reach would belong to no element: one of them takes it.
        reached = set((model.ends[~(model.is_beam[:, None] & model.options.released)] + 1).tolist())
        for own, joint in list(self.hinges):
            if joint not in reached:
                reached.add(joint)
                self.hinges.remove((own, joint))
                for beam, chain in self.chains.items():
                    if own in chain:
                        chain[chain.index(own)] = joint
                        self.elements[beam] = [
                            (tag, *(joint if node == own else node for node in nodes))
                            for tag, *nodes in self.elements[beam]
                        ]

    def _node(self, point: list[float]) -> int:
        self.points.append(point)
        return len(self.points)


def lines(deck: Deck) -> Iterator[str]:
    model, mesh = deck.model, _Mesh(deck)
    if mesh.chains:
        deck.warnings.append(
            "CalculiX expands beams into solids, so its results will differ from beam theory by a few per cent"
        )
    yield from deck.notes("**")
    yield "*NODE, NSET=NALL"
    for number, point in enumerate(mesh.points, 1):
        yield f"{number}, " + ", ".join(map(_real, point))
    for number, item in enumerate(deck.properties, 1):
        yield f"*ELEMENT, TYPE={'B32' if model.is_beam[item.first] else 'T3D2'}, ELSET=SECTION{number}"
        for member, ends in zip(item.members.tolist(), (model.ends[item.members] + 1).tolist(), strict=True):
            yield from (", ".join(map(str, element)) for element in mesh.elements.get(member, [(member + 1, *ends)]))
    yield from ("*ELSET, ELSET=EALL, GENERATE", f"1, {mesh.count}, 1")
    for number, modulus, poisson, density in deck.materials():
        yield from (f"*MATERIAL, NAME=MATERIAL{number}", "*ELASTIC", f"{_real(modulus)}, {_real(poisson)}")
        if density:
            yield from ("*DENSITY", _real(density))
    for number, item in enumerate(deck.properties, 1):
        owner, area = f"ELSET=SECTION{number}, MATERIAL=MATERIAL{item.material + 1}", deck.analysis.areas[item.first]
        if model.is_beam[item.first]:
            height = np.sqrt(12 * model.member_sections.get(INERTIA_Z)[item.first] / area)
            yield from (
                f"*BEAM SECTION, {owner}, SECTION=RECT",
                f"{_real(area / height)}, {_real(height)}",
                "0., 0., 1.",
            )
        else:
            yield from (f"*SOLID SECTION, {owner}", _real(area))
    yield from _supports(deck, mesh)
    for case in range(len(deck.analysis.loads.names)):
        yield from (f"** case {case + 1}", "*STEP", "*STATIC", "*CLOAD, OP=NEW")
        yield from _loads(deck, mesh, case) or ["1, 1, 0."]
        yield from (
            "*NODE PRINT, NSET=NALL",
            "U",
            "*EL PRINT, ELSET=EALL",
            "S",
            "*NODE FILE",
            "U",
            "*EL FILE",
            "S",
            "*END STEP",
        )


def _loads(deck: Deck, mesh: _Mesh, case: int) -> list[str]:
    totals: defaultdict[tuple[int, int], float] = defaultdict(float)
    for node, force, moment in deck.nodal_loads(case):
        for axis, value in zip((1, 2, 3, 6), (*force, moment), strict=True):
            totals[node, axis] += value
    for beam, load in deck.line_loads(case):
        for node, share in zip(mesh.chains[beam], _SHARES * deck.model.lengths[beam], strict=True):
            for axis, value in enumerate(load, 1):
                totals[node, axis] += share * value
    return [f"{node}, {axis}, {_real(value)}" for (node, axis), value in totals.items() if value]


def _supports(deck: Deck, mesh: _Mesh) -> Iterator[str]:
    restraints = list(deck.restraints())
    held = [f"{node}, {terms[0][0]}, {terms[0][0]}" for node, terms in restraints if len(terms) == 1]
    held += [f"{node}, 6, 6" for node in np.flatnonzero(deck.clamped & deck.turning) + 1]
    held += ["NALL, 3, 3"] * (deck.model.dimension == 2)
    held += [f"{chain[_PIECES]}, 4, 5" for chain in mesh.chains.values()]  # or a beam could spin about itself
    yield from ["*BOUNDARY", *held] if held else ()
    equations = [[(node, axis, factor) for axis, factor in terms] for node, terms in restraints if len(terms) > 1]
    equations += [[(own, axis, 1.0), (joint, axis, -1.0)] for own, joint in mesh.hinges for axis in (1, 2)]
    for terms in equations:
        yield from (
            "*EQUATION",
            str(len(terms)),
            ", ".join(f"{node}, {axis}, {_real(factor)}" for node, axis, factor in terms),
        )
