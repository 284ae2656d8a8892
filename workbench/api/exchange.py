"""Files in and out of a document."""

from pathlib import Path
from typing import Any

from ...engine.errors import choose
from ...engine.formats.files import PathLike
from ...engine.formats.model_file import read_model, write_model
from .from_model import build_structure
from .running import to_model


def import_model(document: Any, path: PathLike, *, encoding: str | None = None) -> Any:
    """Open a model file as editable geometry with its parts. A plane model becomes a sketch."""
    model = read_model(path, encoding=encoding)
    return build_structure(document, model, model.data.get("title", "").strip() or Path(path).stem)


def export(structure: Any, path: PathLike) -> None:
    """Write the structure in the format that the extension names."""
    choose("file type", Path(path).suffix.lower(), [".json"])
    write_model(to_model(structure), path)
