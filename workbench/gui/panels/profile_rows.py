"""The rows in which a profile is stated by its shape and dimensions."""

from collections.abc import Callable

from ....engine.errors import InputError
from ....engine.sections.profiles import SHAPES, Profile, misfit
from ....engine.translation import translatable
from ...common.quantities import show
from ...common.resources import tr
from .widgets import Choice, Form, QuantityEdit

PREFIX = "profile_"  # of the rows' keywords

_SHAPES = {
    "i": translatable("I section"),
    "channel": translatable("Channel"),
    "tee": translatable("Tee"),
    "angle": translatable("Angle"),
    "box": translatable("Box"),
    "tube": translatable("Tube"),
    "rectangle": translatable("Rectangle"),
    "rod": translatable("Rod"),
}
_DIMENSIONS = {  # title, and a size to start from
    "diameter": (translatable("Diameter"), 100.0),
    "width": (translatable("Width"), 100.0),
    "height": (translatable("Height"), 200.0),
    "thickness": (translatable("Thickness"), 8.0),
    "web": (translatable("Web thickness"), 6.0),
    "flange": (translatable("Flange thickness"), 10.0),
    "radius": (translatable("Radius"), 0.0),
    "inner_radius": (translatable("Inner radius"), 0.0),
    "toe_radius": (translatable("Toe radius"), 0.0),
}
_FORMINGS = {
    None: translatable("Not stated"),
    "hot": translatable("Hot-rolled or hot-finished"),
    "cold": translatable("Cold-formed"),
    "welded": translatable("Welded"),
}


class ProfileRows:
    """They start from the ``present`` profile, and go into the form at ``row``."""

    def __init__(self, form: Form, row: int, present: Profile | None, on_typing: Callable[[], None]) -> None:
        self.form = form
        stated = {} if present is None else present.to_data()
        self.formed = Choice([(tr(title), key) for key, title in _FORMINGS.items()], stated.get("formed"))
        form.add(PREFIX + "formed", translatable("Formed"), self.formed, row=row)
        self.edits = {}
        for key, (title, usual) in reversed(_DIMENSIONS.items()):
            edit = self.edits[key] = QuantityEdit(show(stated.get(key, usual), "mm", 6), "mm", tr(title))
            form.add(PREFIX + key, title, edit, row=row)
            edit.textChanged.connect(lambda *_: on_typing())
        self.shape = Choice([(tr(title), shape) for shape, title in _SHAPES.items()], stated.get("shape"))
        form.add(PREFIX + "shape", translatable("Shape"), self.shape, row=row)

    def show(self, shown: bool) -> None:
        needed, radii = SHAPES[self.shape.value()]
        for key in ("shape", "formed", *_DIMENSIONS):
            self.form.show_row(PREFIX + key, shown and key in ("shape", "formed", *needed, *radii))

    def profile(self) -> Profile:
        """A radius of zero is left unstated."""
        needed, radii = SHAPES[self.shape.value()]
        sizes = {key: self.edits[key].number() for key in needed}
        sizes.update({key: radius for key in radii if (radius := self.edits[key].number())})
        if min(sizes.values()) <= 0:
            raise InputError(tr("The dimensions of a profile must be above zero."))
        profile = Profile.from_data({"shape": self.shape.value(), "formed": self.formed.value(), **sizes})
        if reason := misfit(profile):
            raise InputError(f"this is no {profile.shape}: {reason}")
        return profile
