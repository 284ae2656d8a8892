"""Document changes that happen whole or not at all."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

import FreeCAD

_open: set[str] = set()


@contextmanager
def undo_step(document: FreeCAD.Document, name: str) -> Iterator[None]:
    """One undo step, rolled back if the block raises. An inner step joins the outer one."""
    if document.Name in _open:
        yield
        return
    if not document.UndoMode:  # off by default without a GUI, and there is no rollback without it
        document.UndoMode = 1
    document.openTransaction(name)
    _open.add(document.Name)
    try:
        yield
        document.recompute()
    except BaseException:
        document.abortTransaction()
        document.recompute()
        raise
    else:
        document.commitTransaction()
    finally:
        _open.discard(document.Name)


def settle(document: FreeCAD.Document) -> None:
    """Recompute what the user left pending, so that geometry is read as it will be drawn."""
    if document.Name not in _open and not document.Recomputing:
        document.recompute()
