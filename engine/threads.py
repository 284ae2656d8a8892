"""Keeping OpenBLAS to one thread during a job made of many small steps.

On small matrices its threads spend longer waiting for each other than working, and they fight
with FreeCAD's drawing. threadpoolctl does this in general, but FreeCAD's bundles lack it. With
any other BLAS, or on Windows, nothing changes.
"""

import ctypes
import importlib
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from itertools import product
from typing import Any

_lock = threading.Lock()
_saved: list[list[int]] = []  # one entry to a running job; the first holds the counts to restore


@cache
def _controls() -> list[tuple[Any, ...]]:
    """The functions that get and set the thread count, found through the modules that link to them."""
    found = []
    modules = ("numpy.linalg._umath_linalg", "scipy.linalg._fblas")
    for module, prefix, suffix in product(modules, ("scipy_", ""), ("64_", "")):
        with suppress(ImportError, OSError, AttributeError):
            library = ctypes.CDLL(importlib.import_module(module).__file__)
            found.append(
                tuple(getattr(library, f"{prefix}openblas_{verb}_num_threads{suffix}") for verb in ("get", "set"))
            )
    return found


@contextmanager
def one_blas_thread() -> Iterator[None]:
    with _lock:
        _saved.append([get() for get, _ in _controls()])
        for _, put in _controls():
            put(1)
    try:
        yield
    finally:
        with _lock:
            for (_, put), count in zip(_controls(), _saved.pop(), strict=True):
                put(count)
