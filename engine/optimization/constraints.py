"""The limits of a model as one list of utilisations, each of which a design must keep at most 1."""

import copy
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..analysis.design import Design
from ..analysis.elements.family import ElementArrays, Elements
from ..analysis.member_state import MemberState
from ..analysis.response import LoadedStructure, Response
from ..analysis.sensitivity import Steps, without_steps
from ..arrays import Array
from ..checks.codes.check import CodeCheck
from ..checks.job import refuse_unstable
from ..checks.registry import checks_of
from ..checks.rows import LimitRows
from ..checks.whole import Whole, in_place
from ..errors import quote
from ..loads.along import MemberLoading
from ..loads.loads import Loads
from ..model.model import Model
from ..reliability.samples import SPAN_STATIONS, RandomStructure, checks_under_uncertainty
from ..reliability.statistics import Sampling, Statistics
from .focus import Focus
from .held_lengths import HeldLengths
from .settings import EVERYTHING, Scope


class SteppedFamily(NamedTuple):
    steps: Steps
    elements: Elements
    arrays: ElementArrays
    rated: Array  # (step, case, place, member)


class Linearisation(NamedTuple):
    """One design's response, and its checks with each of their arguments stepped in turn."""

    response: Response
    families: list[SteppedFamily]
    whole: Whole | None
    samples: Array  # (sample, row)
    moved_loadings: list[MemberLoading]  # after each move of the panels
    focus: Focus | None = None  # if the checks were stepped for only some rows


class Constraints:
    """A row is one column of the ``limits`` in one load case.

    Under uncertainty the cases are analysed once for each sample, and a row's value is a statistic of those.
    Otherwise there is one sample.
    """

    def __init__(self, model: Model, reliability: str = "linear", scope: Scope = EVERYTHING) -> None:
        self.model, self.shares_lengths = model, scope.shares_lengths
        self.design = Design.of(model)  # as it stands
        self._held_lengths: HeldLengths | None = None
        sampling, self._case_factors = None, None
        if model.uncertainty is None:
            self.loaded = LoadedStructure.of(model, Loads.of(model).only_checked(scope.cases))
            self.case_names = self.loaded.loads.names
            checks = [*checks_of(model), *CodeCheck.of_gaps(model, scope.covered)]
            self.limits = LimitRows(self.loaded, checks, self.design, overall_buckling=scope.overall_buckling)
        else:
            random = RandomStructure(model, scope.cases)
            sampling = Sampling(random, reliability)
            self.loaded = random.loaded(sampling.values)
            self._case_factors = random.variables.case_factors(sampling.values)
            self.case_names = random.checked_loads.names
            self.design = random.design(self.design, sampling.values, sampling.is_first_order)
            checks = checks_under_uncertainty(model)
            self.limits = LimitRows(
                self.loaded, checks, self.design, SPAN_STATIONS, signed=True, overall_buckling=scope.overall_buckling
            )
        self.structure = self.loaded.structure
        self.samples = 1 if sampling is None else len(sampling.values)
        self.is_simulated = sampling is not None and not sampling.is_first_order

        limits = self.limits
        is_loaded = limits.depends_on_loads
        one_sample = self.loaded.loads.only(np.arange(len(self.case_names)))
        self.kept = np.flatnonzero(limits.in_cases(one_sample))  # among (case, column)
        self.cases, self.columns = np.divmod(self.kept, max(limits.width, 1))
        self.count = len(self.kept)
        self.is_loaded = is_loaded[self.columns]
        self.is_shared = limits.is_shared[self.columns]
        self.members = np.where(self.columns < limits.joint_columns.start, limits.item_of[self.columns], -1)
        self._sampling = sampling
        self.statistics = None if sampling is None else Statistics(sampling, limits, self.columns)

    def with_lengths_of(self, whole: Whole) -> "Constraints":
        """A cheap stand-in that looks for no buckling modes."""
        held = copy.copy(self)
        held._held_lengths = HeldLengths(whole, self.limits.wanted, self._case_factors)
        return held

    def design_with(self, coordinates: Array, sections: Array) -> Design:
        return Design(coordinates, sections, *self.design[2:])

    def rows_of(self, values: Array) -> Array:
        """From the ``limits``' (..., case, column) to (..., sample, row)."""
        return values.reshape(*values.shape[:-2], self.samples, -1).take(self.kept, axis=-1)

    def reduced(self, samples: Array) -> Array:
        """From (..., sample, row) to the rows' values."""
        return samples[..., 0, :] if self.statistics is None else self.statistics.values(samples)

    def whole_of(self, response: Response) -> Whole | None:
        """In second order, a case with no equilibrium breaks the limit on the whole. Otherwise it is refused."""
        refuse_unstable(response.first_order or response)
        wanted = self.limits.wanted
        if self._held_lengths is not None:
            return self._held_lengths.whole_of(response)
        if self.shares_lengths:
            loads, compression = self.loaded.loads, np.maximum(-response.axial_forces, 0.0).sum(axis=1)
            leading = loads.only(np.array([(compression * loads.ultimate).argmax()]))
            return Whole(
                LoadedStructure(self.structure, leading).respond(response.design), wanted._replace(is_rough=True), 1
            )
        return None if wanted.is_nothing else Whole(response, wanted, len(self.case_names), self._case_factors)

    def values(self, coordinates: Array, sections: Array, held: Whole | None = None) -> Array:
        """``held`` stands in for the modes of this design."""
        response = self.loaded.respond(self.design_with(coordinates, sections))
        return self.reduced(self._samples(response, held or self.whole_of(response)))

    def _samples(self, response: Response, whole: Whole | None) -> Array:
        limits, rated = self.limits, []
        for index in range(len(limits.families)):
            state = in_place(response.state(index, limits.stations), response, index, whole)
            rated.append(limits.rate(index, state, (len(response.forces),)))
        return self.rows_of(limits.joined(rated, response.movement, whole))

    def analysed(self, design: Design) -> Linearisation:
        """With no steps, which take most of the time. It has no derivatives until it is ``stepped_for`` some rows."""
        response = self.loaded.respond(design)
        whole = self.whole_of(response)
        return Linearisation(response, [], whole, self._samples(response, whole), [])

    def steps(self, log_slopes: Array, joints_move: bool, panel_moves: int = 0) -> list[Steps]:
        """For each family. ``log_slopes`` is d ln property / d parameter: (parameter, property, member)."""
        return [
            Steps(family, log_slopes[..., family.selection], joints_move, own.need_movement, panel_moves)
            for family, own in zip(self.structure.families, self.limits.families, strict=True)
        ]

    def linearised(self, design: Design, steps: Sequence[Steps], moved: Sequence[Array] = ()) -> Linearisation:
        """``moved`` has the coordinates after each of the steps' moves of the panels."""
        limits, loads = self.limits, self.loaded.loads_at(design.coordinates)
        moved_loadings = loads.loadings_at(self.model, moved)
        stepped = [own.loads(loads, moved_loadings) for own in steps]
        elements = [own.elements(design, stepped[index]) for index, own in enumerate(steps)]
        arrays = [own.arrays() for own in elements]
        response = self.loaded.respond(design, [without_steps(own, design) for own in arrays])
        if response.design is not design:  # some case was left at first order
            elements = [own.elements(response.design, stepped[index]) for index, own in enumerate(steps)]
        whole, families = self.whole_of(response), []
        for index, own in enumerate(steps):
            state = own.state(elements[index], arrays[index].stiffness, response, index, limits.stations)
            rated = limits.rate(index, in_place(state, response, index, whole), (own.count, len(loads.names)))
            families.append(SteppedFamily(own, elements[index], arrays[index], rated))
        samples = self.rows_of(limits.joined([family.rated[0] for family in families], response.movement, whole))
        return Linearisation(response, families, whole, samples, moved_loadings)

    def focus(self, rows: Array) -> Focus:
        return Focus(self.limits, self.cases[rows], self.columns[rows], len(self.case_names) * np.arange(self.samples))

    def stepped_for(
        self, rows: Array, analysed: Linearisation, steps: Sequence[Steps], moved: Sequence[Array] = ()
    ) -> Linearisation:
        """A design that has been analysed, with other steps. Only these rows' derivatives may be asked of it."""
        response, whole, focus, families = analysed.response, analysed.whole, self.focus(rows), []
        moved_loadings = response.loads.loadings_at(self.model, moved)
        for index, own in enumerate(steps):
            elements = own.elements(response.design, own.loads(response.loads, moved_loadings))
            arrays = elements.arrays()
            state = own.state(elements, arrays.stiffness, response, index, self.limits.stations)
            rated = focus.rate(index, in_place(state, response, index, whole), (own.count, len(response.forces)))
            families.append(SteppedFamily(own, elements, arrays, rated))
        return Linearisation(response, families, whole, analysed.samples, moved_loadings, focus)

    def _held_state(self, linearised: Linearisation, family: int, sections: Array) -> MemberState:
        """With the family's other (choice, property, member) sections."""
        response = linearised.response
        plain = response.elements[family]
        elements = plain.family.elements(plain.arguments._replace(sections=sections[:, None]), response.loads)
        forces, translations = response.family_forces[family], response.end_translations(family)
        state = elements.state(forces, translations, self.limits.stations)
        state.joints = response.joints
        return in_place(state, response, family, linearised.whole)

    def rows_with_forces_held(self, linearised: Linearisation, rows: Array, family: int, sections: Array) -> Array:
        """Of some rows of one family, with its other (choice, property, member) sections: (choice, row)."""
        samples = self.focus(rows).of_rows(family, self._held_state(linearised, family, sections), len(sections))
        if self._sampling is None:
            return samples[:, 0]
        return Statistics(self._sampling, self.limits, self.columns[rows]).values(samples)

    def with_forces_held(self, linearised: Linearisation, sections: Array) -> Array:
        """The rows' values for other (choice, property, member) sections, if forces, joints and lengths stayed."""
        limits, response, whole, rated = self.limits, linearised.response, linearised.whole, []
        for index, family in enumerate(self.structure.families):
            state = self._held_state(linearised, index, sections[:, :, family.selection])
            rated.append(limits.rate(index, state, (len(sections), len(response.forces))))
        return self.reduced(self.rows_of(limits.joined(rated, response.movement, whole)))

    def describe(self, row: int) -> str:
        what = self.limits.describe(self.columns[row])
        return f"{what} in case {quote(self.case_names[self.cases[row]])}" if self.is_loaded[row] else what
