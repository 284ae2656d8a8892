"""Files that ship with the add-on, translations among them."""

from pathlib import Path

import FreeCAD

_ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = _ROOT / "examples"
TRANSLATIONS = _ROOT / "workbench" / "translations"


def icon(name: str) -> str:
    return str(_ROOT / "icons" / f"{name}.svg")


def tr(text: str) -> str:
    """The text in the user's language."""
    return FreeCAD.Qt.translate("Kingpost", text) if FreeCAD.GuiUp else text
