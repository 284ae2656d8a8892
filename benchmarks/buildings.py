"""The large space frame: a building on a grid of 6 m by 5 m, with storeys of 3.5 m."""

from itertools import product

from kingpost import parse_model
from support.models import FIXED, STEEL

COLUMN, BEAM = {"profile": "HEB 300"}, {"profile": "IPE 400"}
TUBE = {"area": 20000.0, "min_area": 100.0, "shape": "tube"}


def building(bays, storeys, column=COLUMN, beam=BEAM, group=lambda kind, name, storey: kind):
    """Under floor loads, its own weight and wind. ``group`` names the section of each member."""
    places = list(product(range(bays + 1), range(bays + 1), range(storeys + 1)))
    name = "{}.{}.{}".format
    members, sections, floor = {}, {}, {}
    for i, j, k in places:
        neighbours = {"column": (i, j, k - 1), "long": (i - 1, j, k), "short": (i, j - 1, k)}
        for kind, other in neighbours.items():
            if k and min(other) >= 0:
                member = f"{kind} {name(i, j, k)}"
                section = group(kind, member, k)
                sections[section] = dict(column if kind == "column" else beam)
                ends = [name(*other), name(i, j, k)]
                members[member] = {"nodes": ends, "section": section, "material": "steel", "kind": "beam"}
                if kind == "long":
                    floor[member] = {"wz": -20.0}
    wind = {name(i, j, k): {"fx": 8e3 if i == 0 else 0.0, "fy": 5e3 if j == 0 else 0.0} for i, j, k in places if k}
    return parse_model(
        {
            "format": 1,
            "units": {"length": "mm", "force": "N"},
            "shear_deformation": False,
            "materials": {"steel": {**STEEL, "G": 80000.0}},
            "sections": sections,
            "nodes": {name(i, j, k): [6000.0 * i, 5000.0 * j, 3500.0 * k] for i, j, k in places},
            "members": members,
            "supports": {name(i, j, k): FIXED for i, j, k in places if not k},
            "load_cases": {"all": {"member": floor, "nodal": wind, "self_weight": "-z"}},
            "limits": {
                "buckling": {"curve": "ec3", "safety_factor": 1.5},
                "displacement": [{"nodes": "all", "directions": ["x", "y"], "max": 3500.0 * storeys / 500}],
            },
        }
    )
