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
    """The functions that get and set each count, with its least value, found through the modules that link to them."""
    found = []
    settings = [
        (f"{prefix}openblas_{{}}_num_threads{suffix}", 1) for prefix in ("scipy_", "") for suffix in ("64_", "")
    ]
    choices = product(("numpy.linalg._umath_linalg", "scipy.linalg._fblas", "sksparse.cholmod"), settings)
    # CHOLMOD asks OpenMP for four threads, however few cores there are.
    for module, (name, least) in (*choices, ("sksparse.cholmod", ("omp_{}_max_active_levels", 0))):
        with suppress(ImportError, OSError, AttributeError, ValueError):
            library = ctypes.CDLL(importlib.import_module(module).__file__)
            found.append((getattr(library, name.format("get")), getattr(library, name.format("set")), least))
    return found


@contextmanager
def one_blas_thread() -> Iterator[None]:
    with _lock:
        _saved.append([get() for get, _, _ in _controls()])
        for _, put, least in _controls():
            put(least)
    try:
        yield
    finally:
        with _lock:
            for (_, put, _), count in zip(_controls(), _saved.pop(), strict=True):
                put(count)
