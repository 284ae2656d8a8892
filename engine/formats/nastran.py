"""A Nastran deck for linear statics, with one subcase to a load case, in large fields."""

from collections.abc import Iterator

from ..model.section_table import INERTIA_Z
from .deck import Deck

_SUPPORTS = 1  # the id of the SPC and MPC sets


def _card(name: str, *fields: int | float | str) -> str:
    texts = [(f"{field:.9E}" if isinstance(field, float) else str(field)).rjust(16) for field in fields]
    rows = ["".join(texts[start : start + 4]) for start in range(0, len(texts) + -len(texts) % 8, 4)]
    return "\n".join(((f"{name}*" if not row else "*").ljust(8) + text).rstrip() for row, text in enumerate(rows))


def lines(deck: Deck) -> Iterator[str]:
    model, restraints = deck.model, list(deck.restraints())
    cases = range(1, len(deck.analysis.loads.names) + 1)
    yield from deck.notes("$")
    yield from (
        "SOL 101",
        "CEND",
        "TITLE = KINGPOST",
        "DISPLACEMENT = ALL",
        "SPCFORCES = ALL",
        "FORCE = ALL",
        "STRESS = ALL",
    )
    for kind in sorted({"SPC" if len(terms) == 1 else "MPC" for _, terms in restraints}):
        yield f"{kind} = {_SUPPORTS}"
    for case in cases:
        yield from (f"SUBCASE {case}", f"  LOAD = {case}")
    yield "BEGIN BULK"
    for number, (point, turns) in enumerate(zip(deck.points.tolist(), deck.turning & ~deck.clamped, strict=True), 1):
        yield _card("GRID", number, "", *point, "", "3" * (model.dimension == 2) + "45" + "6" * (not turns))
    yield from _members(deck)
    for node, terms in restraints:
        if len(terms) == 1:
            yield _card("SPC1", _SUPPORTS, terms[0][0], node)
        else:
            fields = [field for axis, factor in terms for field in (node, axis, factor)]
            yield _card("MPC", _SUPPORTS, *fields[:6], *(("", "", *fields[6:]) if fields[6:] else ()))
    for case in cases:
        loads = []
        for node, force, moment in deck.nodal_loads(case - 1):
            loads += [_card("FORCE", case, node, "", 1.0, *force)] * any(force)
            loads += [_card("MOMENT", case, node, "", moment, 0.0, 0.0, 1.0)] * bool(moment)
        for beam, load in deck.line_loads(case - 1):
            loads += [
                _card("PLOAD1", case, beam + 1, kind, "FR", 0.0, w, 1.0, w)
                for kind, w in zip(("FX", "FY"), load, strict=True)
                if w
            ]
        yield from loads or [_card("FORCE", case, 1, "", 0.0, 1.0, 0.0, 0.0)]
    yield "ENDDATA"


def _members(deck: Deck) -> Iterator[str]:
    model = deck.model
    for index, (item, ends) in enumerate(zip(deck.property_of.tolist(), (model.ends + 1).tolist(), strict=True)):
        if model.is_beam[index]:  # its plane 1 is the frame's
            x, y, _ = (deck.points[ends[1] - 1] - deck.points[ends[0] - 1]).tolist()
            yield _card(
                "CBAR",
                index + 1,
                item + 1,
                *ends,
                -y,
                x,
                0.0,
                "",
                *("6" * released for released in model.options.released[index].tolist()),
            )
        else:  # small fields, which meshio reads too
            yield "CROD    " + "".join(f"{field:8}" for field in (index + 1, item + 1, *ends))
    for number, item in enumerate(deck.properties, 1):
        area, inertia = float(deck.analysis.areas[item.first]), float(model.member_sections.get(INERTIA_Z)[item.first])
        if model.is_beam[item.first]:
            shear = ("",) * 10 + deck.shear(item.first)[1:] if deck.shear(item.first) else ()
            yield _card("PBAR", number, item.material + 1, area, inertia, inertia, inertia, *shear)
        else:
            yield _card("PROD", number, item.material + 1, area)
    for number, modulus, poisson, density in deck.materials():
        stated = model.materials[number - 1].G
        yield _card("MAT1", number, float(modulus), float(stated) if stated else "", poisson, density)
