"""The large model: a double-layer square grid held at its edges, with 8 bars to a bay."""

from kingpost import parse_model
from support.models import generated, sized_one_by_one

BAY = 2250.0


def _data(bays):
    return generated("grid", BAY * bays, 700.0 + 50 * bays, bays, 10000.0)


def roof(bays):
    return parse_model(_data(bays))


def roof_to_size(bays):
    """An area to each bar; stress, buckling and a sag of span / 300; full snow, drifted snow and wind."""
    data = sized_one_by_one(_data(bays))
    (full,) = data["load_cases"].values()
    half = [node for node in full["nodal"] if data["nodes"][node][0] < BAY * bays / 2]
    data["load_cases"] = {
        "snow": full,
        "drift": {"nodal": {node: {"fz": -14000.0} for node in half}},
        "wind": {"nodal": {node: {"fx": 1500.0, "fz": 3000.0} for node in full["nodal"]}},
    }
    assert "buckling" in data["limits"]
    data["limits"]["displacement"] = [{"nodes": "all", "directions": ["z"], "max": BAY * bays / 300}]
    return parse_model(data)
