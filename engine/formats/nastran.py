"""A Nastran deck for linear statics, with one subcase to a load case, in large fields."""

from collections.abc import Iterator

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
    for number, point in enumerate(deck.points.tolist(), 1):
        yield _card("GRID", number, "", *point, "", "3456" if model.dimension == 2 else "456")
    for number, (item, ends) in enumerate(zip(deck.property_of.tolist(), (model.ends + 1).tolist(), strict=True), 1):
        yield "CROD    " + "".join(
            f"{field:8}" for field in (number, item + 1, *ends)
        )  # small fields, which meshio reads too
    for number, item in enumerate(deck.properties, 1):
        yield _card("PROD", number, item.material + 1, float(deck.analysis.areas[item.first]))
    for number, modulus, poisson, density in deck.materials():
        yield _card("MAT1", number, float(modulus), "", poisson, density)
    for node, terms in restraints:
        if len(terms) == 1:
            yield _card("SPC1", _SUPPORTS, terms[0][0], node)
        else:
            fields = [field for axis, factor in terms for field in (node, axis, factor)]
            yield _card("MPC", _SUPPORTS, *fields[:6], *(("", "", *fields[6:]) if fields[6:] else ()))
    for case in cases:
        loads = [_card("FORCE", case, node, "", 1.0, *force) for node, force in deck.nodal_loads(case - 1)]
        yield from loads or [_card("FORCE", case, 1, "", 0.0, 1.0, 0.0, 0.0)]
    yield "ENDDATA"
