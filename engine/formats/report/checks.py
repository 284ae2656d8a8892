"""The report's results of an elastic analysis."""

from collections.abc import Iterator

import numpy as np

from ...analysis.frame_static import FrameAnalysis
from ...analysis.limits import MemberLimits
from ...analysis.linear_buckling import LinearBuckling
from ...views.elastic import FORCE, MOMENT, SHEAR, UTILISATION, elastic_view
from ...views.figures import without_noise
from .drawings import Sheet
from .markup import Markup, table, tag, utilization


def checks(whole: LinearBuckling, sheet: Sheet) -> Iterator[Markup]:
    analysis = whole.analysis
    model, view, names = analysis.model, elastic_view(analysis), analysis.loads.names
    length, force = model.units.length, model.units.force
    yield tag("h2", "Member checks")
    yield sheet.result(model, view.figure(0, UTILISATION), "Utilisation, the worst of all cases; above 1 is dark red")
    yield sheet.result(
        model, view.figure(0, FORCE), f"Axial force in {force}, the largest of all cases; tension is positive"
    )
    if isinstance(analysis, FrameAnalysis):
        yield sheet.result(
            model, view.figure(0, MOMENT), f"Bending moment in {force} {length}, drawn on the side in tension"
        )
        yield sheet.result(model, view.figure(0, SHEAR), f"Shear force in {force}")
        yield tag(
            "p", "Each member's governing check. The stress is N/A ± M/W where it is worst; buckling compares N/A."
        )
    else:
        yield tag(
            "p", "Each member's governing check. The utilisation is the size of the axial force over the resistance."
        )
    worst, cases, kinds = analysis.governing_checks()
    members = np.arange(len(worst))
    forces = without_noise(analysis.axial_forces[cases, members])
    capacities, stress = analysis.capacities[kinds, members], f"[{force}/{length}²]"
    numbers = {
        f"force [{force}]": forces,
        f"stress {stress}": forces / analysis.areas,
        f"resistance [{force}]": capacities,
    }
    if isinstance(analysis, FrameAnalysis):
        titles = (f"N [{force}]", f"M [{force} {length}]", f"stress {stress}")
        numbers = {
            title: without_noise(values[cases, kinds, members])
            for title, values in zip(titles, analysis.at_check.values(), strict=True)
        }
        numbers[f"allowed {stress}"] = capacities / analysis.areas
    if "slenderness" in analysis.check_names:
        numbers["slenderness"] = MemberLimits.of(model).slenderness(analysis.areas, model.lengths)
    columns = {
        "member": model.member_ids,
        "nodes": [",\xa0".join(member["nodes"]) for member in model.table("members").values()],
        "section": [model.section_label(member["section"]) for member in model.table("members").values()],
        f"length [{length}]": model.lengths,
        f"area [{length}²]": analysis.areas,
        "case": [names[case] for case in cases],
        "check": [analysis.check_names[kind] for kind in kinds],
        **numbers,
        "utilisation": map(utilization, worst),
    }
    yield table(list(columns), zip(*columns.values(), strict=True))

    yield tag("h2", "Buckling of the whole structure")
    yield table(
        ["case", "linear buckling factor"], ([name, factor or "none"] for name, factor in whole.factors.items())
    )

    yield tag("h2", "Displacements")
    travel = np.linalg.norm(analysis.displacements[..., : model.dimension], axis=2)
    yield table(
        ["case", f"largest [{length}]", "at node"],
        ([name, row.max(), model.node_ids[row.argmax()]] for name, row in zip(names, travel, strict=True)),
    )
    limits, used = analysis.displacement_limits, analysis.displacement_utilization * analysis.loads.checked[:, None]
    if used.size:
        yield tag("p", "The displacement limits that are nearest to being reached.")
        measured = without_noise(limits.measure(analysis.displacements))
        nearest = [(used[:, row].argmax(), row) for row in np.argsort(-used.max(axis=0), kind="stable")[:8]]
        rows = (
            [
                limits.describe(model, row),
                names[case],
                measured[case, row],
                limits.allowed[row],
                utilization(used[case, row]),
            ]
            for case, row in nearest
        )
        yield table(["limit", "case", f"value [{length}]", f"allowed [{length}]", "utilisation"], rows)

    yield tag("h2", "Reactions")
    reactions = without_noise(analysis.reactions)
    components = [f"f{axis} [{force}]" for axis in "xyz"[: model.dimension]] + [f"mz [{force} {length}]"]
    listed = []
    for case, name in enumerate(names):
        listed += [[name, node, *reactions[case, model.node_index[node]]] for node in model.table("supports")]
        total = reactions[case, :, : model.dimension].sum(axis=0)
        total[np.abs(total) < 1e-9 * np.abs(reactions[case]).max()] = 0
        listed.append([name, tag("em", "sum"), *total, ""][: 2 + reactions.shape[2]])
    yield table(["case", "node", *components[: reactions.shape[2]]], listed)
