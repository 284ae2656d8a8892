"""The member schedule and the cut list, as rows."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..analysis.frame_static import FrameAnalysis
from ..analysis.result import Analysis
from ..model.model import Model

_CUT = 0.1  # mm; lengths that round alike are one line of the cut list


def masses(model: Model) -> Any:
    return model.material_values("unit_weight") * model.areas() * model.lengths * model.units.mass_kg(1.0)


def schedule(model: Model, analysis: Analysis | None) -> Iterator[list[Any]]:
    """One row to a member. It can be imported again."""
    length, force, members = model.units.length, model.units.force, model.table("members").values()
    columns: dict[str, Any] = {
        "member": model.member_ids,
        "start": [member["nodes"][0] for member in members],
        "end": [member["nodes"][1] for member in members],
        "section": [member["section"] for member in members],
        "profile": [
            model.section_label(member["section"]) if "profile" in model.table("sections")[member["section"]] else ""
            for member in members
        ],
        "material": [member["material"] for member in members],
        f"area [{length}2]": model.areas(),
        f"length [{length}]": model.lengths,
        "mass [kg]": masses(model),
    }
    if analysis is not None:
        forces = analysis.axial_forces[analysis.loads.checked]
        utilization, cases, checks = analysis.governing_checks()
        columns[f"max tension [{force}]"] = np.maximum(forces.max(axis=0), 0)
        columns[f"max compression [{force}]"] = np.maximum(-forces.min(axis=0), 0)
        if isinstance(analysis, FrameAnalysis):
            peaks = np.abs(list(analysis.extremes.values()))[:, analysis.loads.checked]
            columns[f"max moment [{force} {length}]"] = peaks.max(axis=(0, 1))
        columns["utilization"] = utilization
        columns["check"] = [analysis.check_names[check] for check in checks]
        columns["case"] = [analysis.loads.names[case] for case in cases]
    for end, axis in np.ndindex(2, model.dimension):
        columns[f"{'xyz'[axis]}{end + 1} [{length}]"] = model.coordinates[model.ends[:, end], axis]
    yield list(columns)
    yield from map(list, zip(*columns.values(), strict=True))


def cut_list(model: Model) -> Iterator[list[Any]]:
    """One row to each material, section size and length. Lengths are from joint centre to joint centre."""
    length, step = model.units.length, _CUT / model.units.millimetres
    yield [
        "material",
        "section",
        f"area [{length}2]",
        f"length [{length}]",
        "count",
        f"total length [{length}]",
        "mass [kg]",
        "members",
    ]
    pieces: dict[tuple[str, str, str, int], list[int]] = {}
    areas, members, mass = model.areas(), list(model.table("members").values()), masses(model)
    for index, member in enumerate(members):
        key = (
            member["material"],
            model.section_label(member["section"]),
            f"{areas[index]:.6g}",
            round(model.lengths[index] / step),
        )
        pieces.setdefault(key, []).append(index)
    for (material, section, _, _), indices in sorted(
        pieces.items(), key=lambda item: (item[0][:2], -areas[item[1][0]], -item[0][3])
    ):
        lengths = model.lengths[indices]
        names = ", ".join(model.member_ids[index] for index in indices)
        yield [
            material,
            section,
            areas[indices].max(),
            lengths.max(),
            len(indices),
            lengths.sum(),
            mass[indices].sum(),
            names,
        ]
