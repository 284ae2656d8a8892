"""What a model file may hold. docs/model-file.md describes it to users."""

import math
from collections.abc import Mapping
from typing import Any

from ..errors import InputError, quote
from .catalogs import BUILT_IN, IMPERFECTIONS
from .checks import (
    Check,
    Fault,
    anything,
    flag,
    id_in,
    list_of,
    not_negative,
    number,
    one_of,
    ordered,
    positive,
    probability,
    record,
    such_that,
    table_of,
    text,
)
from .profiles import SHAPES, misfit
from .rolled import FAMILIES
from .units import MILLIMETRES, NEWTONS

FORMAT = 1
AXES = ("x", "y", "z")
LOAD_KEYS = ("fx", "fy", "fz", "mz")
CURVES = ("euler", "johnson", "pedersen", "ec3", "ec9")

Data = Mapping[str, Any]
_node = id_in("nodes", "node")
_section = id_in("sections", "section")
_material = id_in("materials", "material")
_case = id_in("load_cases", "load case")
_point = list_of(number, 2, 3)
_axis = one_of(AXES)


def dimension_of(model: Data) -> int:
    return len(next(iter(model["nodes"].values())))


def _format(value: Any, model: Data) -> None:
    if isinstance(value, bool) or value != FORMAT:
        raise Fault(f"this version of Kingpost reads format {FORMAT}, found {quote(value)}")


def _nodes(value: Any, model: Data) -> None:
    table_of(_point)(value, model)
    if not value:
        raise Fault("there are no nodes")
    dimension = dimension_of(model)
    for name, point in value.items():
        if len(point) != dimension:
            raise Fault(f"has {len(point)} coordinates, but node {quote(next(iter(value)))} has {dimension}", name)


def _direction(value: Any, model: Data) -> None:
    """An axis, an axis with a minus sign, or a vector."""
    dimension = dimension_of(model)
    if isinstance(value, list):
        _point(value, model)
        if len(value) < dimension or any(value[dimension:]):
            raise Fault(f"a direction in this model has {dimension} components, found {quote(value)}")
        if math.hypot(*value) < 1e-12:
            raise Fault("a direction cannot be zero")
        return
    _axis(value[1:] if isinstance(value, str) and value[:1] in ("-", "+") else value, model)
    if value[-1] == "z" and dimension == 2:
        raise Fault("a plane model has no z direction")


def _held(value: Any, model: Data) -> None:
    """What a support holds. Holding z in a plane model is harmless."""
    if isinstance(value, list):
        _direction(value, model)
    else:
        one_of((*AXES, "rz"))(value, model)


def _in_plane(value: Any, model: Data) -> None:
    if value.get("fz") and dimension_of(model) == 2:
        raise Fault("a plane model cannot carry a load along z", "fz")


def _has_length(value: Any, model: Data) -> None:
    first, second = value["nodes"]
    if math.dist(model["nodes"][first], model["nodes"][second]) < 1e-12:
        raise Fault(f"has no length: nodes {quote(first)} and {quote(second)} are at the same place")


def _one_description(value: Any, model: Data) -> None:
    """A section is stated in one way only, so that no number is silently ignored."""
    numbers = ("inertia", "inertia_factor", "section_modulus", "shear_factor")
    areas = ("area", "min_area", "max_area")
    sides = ("width", "height", "min_width", "max_width", "min_height", "max_height")
    rivals = {
        "profile": ("area", *sides, *numbers, "shape"),
        **dict.fromkeys(sides, (*areas, *numbers, "shape", "catalog")),
        "shape": numbers,
        "inertia": ("inertia_factor",),
    }
    for key in rivals.keys() & value.keys():
        for rival in sorted(value.keys() & rivals[key]):
            raise Fault(f"give {key} or {rival}, not both")
    if value.keys() & sides and not {"width", "height"} <= value.keys():
        raise Fault("a rectangle needs both width and height")
    if "wall_ratio" in value and value.get("shape") != "tube":
        raise Fault("wall_ratio belongs to the shape 'tube'")


def _profile(value: Any, model: Data) -> None:
    shape = value.get("shape") if isinstance(value, dict) else None
    needed, radii = SHAPES[shape] if isinstance(shape, str) and shape in SHAPES else ((), ())
    if isinstance(value, dict) and not needed:
        record({"shape": one_of(SHAPES)})({key: value[key] for key in value.keys() & {"shape"}}, model)
    record(
        {"shape": text, **_each(positive, *needed)},
        {"name": text, "curve": one_of(IMPERFECTIONS), **_each(not_negative, *radii)},
    )(value, model)
    if reason := misfit(value):
        raise Fault(f"is no {shape}: {reason}")


def _entries(value: Any, model: Data) -> None:
    list_of(_profile if isinstance(value, list) and value and isinstance(value[0], dict) else positive, 1)(value, model)


def _catalog(value: Any, model: Data) -> None:
    (one_of((*model.get("catalogs", ()), *BUILT_IN)) if isinstance(value, str) else _entries)(value, model)


def _one_kind_of_catalog(value: Any, model: Data) -> None:
    entries = value.get("catalog")
    entries = model.get("catalogs", {}).get(entries) if isinstance(entries, str) else entries
    if "profile" in value and entries and not isinstance(entries[0], dict):
        raise Fault("a profile needs a catalog of profiles, not of areas")
    if "profile" in value and "catalog" not in value and value.keys() & {"min_area", "max_area"}:
        raise Fault("a profile has no area to vary: give it a catalog, or no bounds")


def _plane_beam(value: Any, model: Data) -> None:
    if value.get("kind") == "beam" and dimension_of(model) == 3:
        raise Fault("is a beam, but only plane frames are supported: give the nodes two coordinates")


def _variable_load(value: Any, model: Data) -> None:
    def direction(value: Any, model: Data) -> None:
        (_direction if isinstance(value, list) else one_of(("fx", "fy", "mz")))(value, model)

    place = {"case": _case} if isinstance(value, dict) and "case" in value else {"node": _node, "direction": direction}
    record({**place, **_BOUNDS}, {}, ordered("min", "max"))(value, model)


def _random_variable(value: Any, model: Data) -> None:
    if isinstance(value, dict) and "case" in value:
        record({"case": _case, "std": not_negative}, {"mean": positive, **_DISTRIBUTION})(value, model)
    else:
        record({"material": _material, "property": one_of(("E", "G")), "std": not_negative}, _DISTRIBUTION)(
            value, model
        )


def _inertia_law(value: Any, model: Data) -> None:
    if not (isinstance(value, dict) and "shape" in value):
        record(_each(positive, "c", "gamma"))(value, model)
        return
    fixed = _each(positive, "width", "height", "width_to_height") if value["shape"] == "rectangle" else {}
    record({"shape": one_of(("rectangle", "circle", *FAMILIES))}, fixed)(value, model)
    if len(value) > 2:
        raise Fault("give only one of width, height and width_to_height")


def _all_or_nodes(value: Any, model: Data) -> None:
    if value != "all":
        list_of(_node, 1)(value, model)


def _new_case_name(value: Any, model: Data) -> None:
    text(value, model)
    if value in model.get("load_cases", ()):
        raise Fault(f"{quote(value)} is already the name of a load case")


def _factors(value: Any, model: Data) -> None:
    table_of(number, _case)(value, model)
    if not value:
        raise Fault("a combination needs at least one load case")


def _correlation(value: Any, model: Data) -> None:
    list_of(anything, 3, 3)(value, model)
    for name in value[:2]:
        one_of(model["uncertainty"].get("variables", ()))(name, model)
    such_that(lambda rho: -1 <= rho <= 1, "a correlation from -1 to 1")(value[2], model)


def _each(check: Check, *keys: str) -> dict[str, Check]:
    return dict.fromkeys(keys, check)


_DISTRIBUTION = {"distribution": one_of(("normal", "lognormal"))}
_ALLOWABLES = _each(positive, "allowable_tension", "allowable_compression")
_MATERIAL = record(
    {},
    {**_each(positive, "E", "G", "yield_strength", "proportional_limit"), "unit_weight": not_negative, **_ALLOWABLES},
)
_SECTION = record(
    {},
    {
        **_each(positive, "area", "max_area", "width", "max_width", "height", "max_height"),
        **_each(not_negative, "min_area", "min_width", "min_height"),
        **_each(positive, "inertia", "inertia_factor", "plastic_moment"),
        "shape_factor": such_that(lambda value: value >= 1, "1 or more"),
        **_each(positive, "section_modulus", "shear_factor"),
        "shape": one_of(("rod", "square", "tube")),
        "wall_ratio": such_that(lambda value: 2 <= value <= 1000, "from 2 to 1000"),
        "profile": _profile,
        "catalog": _catalog,
        **_each(positive, "length_factor", "max_slenderness"),
        "buckling_curve": one_of(IMPERFECTIONS),
        **_ALLOWABLES,
    },
    *(ordered(f"min_{size}", f"max_{size}") for size in ("area", "width", "height")),
    _one_description,
    _one_kind_of_catalog,
)
_MEMBER = record(
    {"nodes": list_of(_node, 2, 2), "section": _section, "material": _material},
    {"kind": one_of(("bar", "beam")), "plastic_factor": positive, "releases": list_of(one_of(("start", "end")))},
    _has_length,
    _plane_beam,
)
_LOAD_CASE = record(
    {},
    {
        "nodal": table_of(record({}, _each(number, *LOAD_KEYS), _in_plane), _node),
        "member": table_of(record({}, _each(number, "wx", "wy")), id_in("members", "member")),
        "self_weight": _direction,
    },
)
_LIMITS = record(
    {},
    {
        "displacement": list_of(
            record(
                {"nodes": _all_or_nodes, "directions": list_of(_direction, 1), "max": positive},
                {"probability": probability, "spans": flag},
            )
        ),
        "buckling": record(
            {"curve": one_of(CURVES)},
            {
                "safety_factor": positive,
                "imperfection": not_negative,
                "plateau": such_that(lambda s: 0 <= s < 1, "from 0 to below 1"),
            },
        ),
    },
)
_MOVE = record(
    {"node": _node, "axis": _direction},
    {"factor": such_that(lambda value: abs(value) > 1e-12, "other than zero"), "offset": number},
)
_BOUNDS = _each(number, "min", "max")
_UNCERTAINTY = record(
    {},
    {
        "variables": table_of(_random_variable),
        "correlations": list_of(_correlation),
        "strength": record({"mean": positive, "std": not_negative}, _DISTRIBUTION),
        "max_failure_probability": probability,
    },
)
_MODEL = record(
    {
        "format": _format,
        "units": record({"length": one_of(MILLIMETRES), "force": one_of(NEWTONS)}),
        "nodes": _nodes,
    },
    {
        "title": text,
        "reference": anything,
        "materials": table_of(_MATERIAL),
        "catalogs": table_of(_entries),
        "sections": table_of(_SECTION),
        "members": table_of(_MEMBER),
        "supports": table_of(list_of(_held), _node),
        "load_cases": table_of(_LOAD_CASE),
        "combinations": table_of(_factors, _new_case_name),
        "limits": _LIMITS,
        "shape_variables": table_of(record({**_BOUNDS, "moves": list_of(_MOVE, 1)}, {}, ordered("min", "max"))),
        "variable_loads": list_of(_variable_load),
        "inertia_law": _inertia_law,
        "shear_deformation": flag,
        "uncertainty": _UNCERTAINTY,
        "layout": record(
            {}, {"candidates": one_of(("all_pairs",)), "reach": positive, "section": _section, "material": _material}
        ),
    },
)


def validate(data: Any) -> None:
    """Raise ``InputError``, naming the place, unless ``data`` is a well-formed model."""
    try:
        if isinstance(data, dict) and "format" in data:  # a later format's new keys are not the cause
            record({"format": _format})({"format": data["format"]}, data)
        _MODEL(data, data)
    except Fault as fault:
        raise InputError(str(fault)) from None


def validate_catalog(entries: Any) -> None:
    try:
        _entries(entries, {})
    except Fault as fault:
        raise InputError(str(Fault(fault.message, "catalog", *fault.path))) from None
