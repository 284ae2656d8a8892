"""The elastic analysis of a plane frame."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..arrays import Array
from ..errors import listing, quote
from ..model.loads import Loads
from ..model.model import Model
from ..model.sections import AREA
from .frame import STATIONS, Elastic, Frame, Loading, Response, vertex
from .frame_checks import SPAN_STATIONS, FrameChecks
from .limits import MEMBER_CHECKS
from .result import Analysis
from .truss import sum_at_nodes


@dataclass(frozen=True)
class FrameAnalysis(Analysis):
    """Displacements and reactions have a third component, about z. A beam's tension and compression include bending."""

    along: dict[str, Array] = field(default_factory=dict)  # name -> (case, member, station[, axis])
    extremes: dict[str, Array] = field(default_factory=dict)  # name -> (case, member)
    at_check: dict[str, Array] = field(default_factory=dict)  # name -> (case, check, member), where that check governs

    def to_dict(self) -> dict[str, Any]:
        data, model = super().to_dict(), self.model
        for case, entry in enumerate(data["cases"].values()):
            entry["beams"] = {
                model.member_ids[beam]: {
                    "position": (STATIONS * model.lengths[beam]).tolist(),
                    **{name: values[case, beam].tolist() for name, values in {**self.along, **self.extremes}.items()},
                }
                for beam in np.flatnonzero(model.is_beam)
            }
        return data


def solve_frame(frame: Frame, loads: Loads) -> tuple[Response, Loading]:
    """The model's own design under these loads."""
    model, sections = frame.model, frame.model.sections
    frame.check_loads(loads)
    areas = model.areas("an elastic analysis")
    sections.get("inertia", "a beam", model.is_beam)
    moduli = model.material_values("E", "an elastic analysis")[None], model.material_values("G")[None]
    elastic = Elastic(frame, model.coordinates, sections.values, *moduli)
    loading = frame.loading(loads, elastic.geometry, areas)
    return elastic.solve(loading), loading


def analyze_frame(model: Model) -> FrameAnalysis:
    frame, loads, checks = Frame(model), Loads.of(model), FrameChecks(model)
    response, loading = solve_frame(frame, loads)
    sections, geometry, limits = model.sections.values, response.elastic.geometry, checks.limits
    stations = checks.stations(response, sections)
    demands = checks.demands(response, sections, stations)
    count, cases = len(model.member_ids), len(loads.names)

    def by_place(values: Array) -> Array:
        """(fibre, station, 1, case, member) to (case, place, member)."""
        return np.broadcast_to(values, stations.shape).reshape(-1, cases, count).swapaxes(0, 1)

    stresses = demands.stresses[0].reshape(cases, -1, count)
    places = np.stack([stresses.argmax(axis=1), stresses.argmin(axis=1)], axis=1)
    stress, force, moment = (
        np.take_along_axis(part, places, 1)
        for part in (stresses, by_place(response.axial(stations)), by_place(response.moment(stations)))
    )
    per_buckling, pushed = checks.buckling(sections, geometry.lengths), demands.forces[0][:, None]
    used = [stress * np.array([1 / limits.tension, -1 / limits.compression]), -pushed * per_buckling]
    spans = (np.abs(demands.moved[0]) / checks.allowed)[:, len(checks.nodal.nodes) :]
    deflected = np.zeros((cases, 1, count))
    if spans.size:
        deflected[:, 0, checks.beams] = spans.reshape(cases, -1, len(checks.beams), len(SPAN_STATIONS)).max(axis=(1, 3))
    nothing = np.zeros((cases, 1, count))
    at_check = {
        "force": [force, pushed, nothing],
        "moment": [moment, nothing, nothing],
        "stress": [stress, pushed / sections[AREA], nothing],
    }

    grid = STATIONS[:, None, None, None]
    along = {name: np.moveaxis(getattr(response, name)(grid)[:, 0], 0, 2) for name in ("axial", "shear", "moment")}
    along["displacement"] = np.stack([response.movement(t)[0] for t in STATIONS], axis=2)
    along["deflection"] = np.einsum("cmsa,ma->cms", along["displacement"], geometry.normals)
    start, end, bulge = response.polynomials
    peaks = np.concatenate([start, end, response.moment(vertex(end - start, bulge))])
    pulls = frame.deformation(geometry)
    resisted = np.stack(
        [
            sum_at_nodes(frame.connectivity.ends, pulls * forces[:, None, None], len(model.node_ids))
            for forces in response.forces[0]
        ]
    )
    with np.errstate(divide="ignore"):
        capacities = np.stack(
            [
                limits.tension * sections[AREA],
                limits.compression * sections[AREA],
                1 / per_buckling,
                np.full(count, np.inf),
            ]
        )
    return FrameAnalysis(
        model,
        loads,
        sections[AREA],
        response.displacements[0],
        response.axial(0.5)[0],
        frame.freedoms.held_part(resisted - loading.nodal) * (1, 1, frame.arm),
        capacities,
        np.concatenate([*used, deflected], axis=1),
        checks.nodal,
        tuple(_warnings(model, checks, along["displacement"][loads.checked])),
        (*MEMBER_CHECKS, "deflection"),
        along,
        {"max_moment": peaks.max(axis=0), "min_moment": peaks.min(axis=0)},
        {name: np.concatenate(parts, axis=1) for name, parts in at_check.items()},
    )


def _warnings(model: Model, checks: FrameChecks, displacements: Array) -> list[str]:
    found = []
    limited = np.isfinite(checks.limits.tension) | np.isfinite(checks.limits.compression)
    unknown = np.unique(model.section_of[model.is_beam & limited & np.isnan(model.sections.get("section_modulus"))])
    if len(unknown):
        names = listing([quote(model.section_ids[section]) for section in unknown])
        found.append(f"section {names} has no 'section_modulus' or shape, so its BENDING stress is not checked")
    for limit in model.table("limits").get("displacement", ()):
        if limit["nodes"] == "all" and not limit.get("spans"):
            moved = np.abs(
                displacements @ np.array([model.direction(direction) for direction in limit["directions"]]).T
            )
            if moved.max() > 1.001 * max(limit["max"], moved[:, :, [0, -1]].max()):
                member = quote(model.member_ids[moved.max(axis=(0, 2, 3)).argmax()])
                found.append(
                    f"member {member} deflects by {moved.max():.4g} between its nodes, where the "
                    "limit does not apply without 'spans'"
                )
    return found
