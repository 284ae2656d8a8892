"""An input deck for CalculiX and Abaqus, with one step to a load case."""

from collections.abc import Iterator

from .deck import Deck


def _real(value: float) -> str:
    return f"{value:.12e}"  # CalculiX reads 20 characters


def lines(deck: Deck) -> Iterator[str]:
    yield from deck.notes("**")
    yield "*NODE, NSET=NALL"
    for number, point in enumerate(deck.points.tolist(), 1):
        yield f"{number}, " + ", ".join(map(_real, point))
    for number, item in enumerate(deck.properties, 1):
        yield f"*ELEMENT, TYPE=T3D2, ELSET=SECTION{number}"
        for member, (first, second) in zip(item.members + 1, deck.model.ends[item.members] + 1, strict=True):
            yield f"{member}, {first}, {second}"
    yield "*ELSET, ELSET=EALL, GENERATE"
    yield f"1, {len(deck.model.member_ids)}, 1"
    for number, modulus, poisson, density in deck.materials():
        yield from (f"*MATERIAL, NAME=MATERIAL{number}", "*ELASTIC", f"{_real(modulus)}, {_real(poisson)}")
        if density:
            yield from ("*DENSITY", _real(density))
    for number, item in enumerate(deck.properties, 1):
        yield f"*SOLID SECTION, ELSET=SECTION{number}, MATERIAL=MATERIAL{item.material + 1}"
        yield _real(deck.analysis.areas[item.first])
    yield from _supports(deck)
    for case in range(len(deck.analysis.loads.names)):
        yield from (f"** case {case + 1}", "*STEP", "*STATIC", "*CLOAD, OP=NEW")
        loads = [
            f"{node}, {axis}, {_real(value)}"
            for node, force in deck.nodal_loads(case)
            for axis, value in enumerate(force, 1)
            if value
        ]
        yield from loads or ["1, 1, 0."]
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


def _supports(deck: Deck) -> Iterator[str]:
    restraints = list(deck.restraints())
    held = [f"{node}, {terms[0][0]}, {terms[0][0]}" for node, terms in restraints if len(terms) == 1]
    held += ["NALL, 3, 3"] * (deck.model.dimension == 2)
    yield from ["*BOUNDARY", *held] if held else ()
    for node, terms in restraints:
        if len(terms) > 1:
            yield from (
                "*EQUATION",
                str(len(terms)),
                ", ".join(f"{node}, {axis}, {_real(factor)}" for axis, factor in terms),
            )
