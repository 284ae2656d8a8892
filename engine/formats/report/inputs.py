"""The report's account of what was assumed and given."""

from collections.abc import Iterator
from typing import Any

from ...model.model import Model, direction_name
from .markup import Markup, table, tag

_ASSUMPTIONS = (
    "Elastic results are linear and first order: displacements are small, and equilibrium is on the undeformed shape.",
    "Bars are straight, pinned at both ends, and carry axial force only. Half of a bar's weight acts at each end.",
    "Beams are joined rigidly unless released. Their stress is axial plus bending; shear stress and "
    "lateral buckling are not checked.",
    "A plane structure is held out of its plane at every joint.",
    "Limits apply to every combination, and to each load case that is in none. Loads carry only the factors shown.",
    "Joints, connections, local buckling, fatigue, fire, vibration and foundations are not checked.",
)


def _records(first: str, entries: dict[str, dict[str, Any]]) -> Markup:
    """A table of the keys that any entry has."""
    keys = list(dict.fromkeys(key for entry in entries.values() for key in entry))
    rows = ([name, *(_value(entry.get(key, "")) for key in keys)] for name, entry in entries.items())
    return table([first, *(key.replace("_", " ") for key in keys)], rows)


def _value(value: Any) -> Any:
    if isinstance(value, dict):
        return "; ".join(f"{key.replace('_', ' ')} {_text(item)}" for key, item in value.items())
    if isinstance(value, list):
        return f"{len(value)} entries" if len(value) > 12 else _text(value)
    return float(value) if isinstance(value, int) else value


def _text(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(f"({_text(item)})" if isinstance(item, list | dict) else _text(item) for item in value)
    return f"{value:.6g}" if isinstance(value, float) else str(_value(value) if isinstance(value, dict) else value)


def inputs(model: Model) -> Iterator[Markup]:
    units = model.units
    yield tag("h2", "Inputs and assumptions")
    yield tag(
        "p", f"Lengths are in {units.length}, forces in {units.force}, and stresses in {units.force}/{units.length}²."
    )
    yield tag("ul", (tag("li", line) for line in _ASSUMPTIONS))
    limits = model.table("limits")
    loads = {
        f"{name}: {kind.replace('nodal', 'node')} {target}": load
        for name, case in model.table("load_cases").items()
        for kind in ("nodal", "member")
        for target, load in case.get(kind, {}).items()
    }
    for name, case in model.table("load_cases").items():
        if "self_weight" in case:
            loads[f"{name}: self-weight"] = {"direction": case["self_weight"]}
    held = {
        node: {"holds": [d if isinstance(d, str) else direction_name(model.direction(d)) for d in entry]}
        for node, entry in model.table("supports").items()
    }
    parts = {
        "Materials": ("material", model.table("materials")),
        "Sections": ("section", model.table("sections")),
        "Beams": (
            "member",
            {
                name: {key: member[key] for key in member if key not in ("nodes", "kind")}
                for name, member in model.table("members").items()
                if member.get("kind") == "beam"
            },
        ),
        "Supports": ("node", held),
        "Loads": ("case and place", loads),
        "Combinations": (
            "combination",
            {name: {"factors": factors} for name, factors in model.table("combinations").items()},
        ),
        "Variable loads": ("load", {str(n): entry for n, entry in enumerate(model.data.get("variable_loads", ()), 1)}),
        "Displacement limits": ("limit", {str(n): entry for n, entry in enumerate(limits.get("displacement", ()), 1)}),
        "Buckling": ("members", {"all": limits.get("buckling") or {"curve": "none: buckling is NOT checked"}}),
        "Uncertainty": (
            "item",
            {key.replace("_", " "): {"value": value} for key, value in model.table("uncertainty").items()},
        ),
        "Shape variables": (
            "variable",
            {
                name: {"min": v["min"], "max": v["max"], "nodes": list(dict.fromkeys(m["node"] for m in v["moves"]))}
                for name, v in model.table("shape_variables").items()
            },
        ),
    }
    for title, (first, entries) in parts.items():
        if entries:
            yield from (tag("h3", title), _records(first, entries))
    yield tag("h3", "Nodes")
    points = zip(model.node_ids, model.coordinates.round(9).tolist(), strict=True)
    yield table(
        ["node", *"xyz"[: model.dimension]],
        ([name, *(f"{part + 0.0:.7g}" for part in point)] for name, point in points),
    )
