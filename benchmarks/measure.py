"""Time and memory of one piece of work."""

import ctypes
import gc
import multiprocessing
import time
from pathlib import Path


def seconds(work, repeats=3, before=lambda: None):
    """The least of several runs. The garbage collector is spared what was there before."""
    times = []
    for _ in range(repeats):
        before()
        gc.collect()
        gc.freeze()
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
        gc.unfreeze()
    return min(times)


def _resident(key):
    return (
        next(
            int(line.split()[1]) for line in Path("/proc/self/status").read_text().splitlines() if line.startswith(key)
        )
        / 1024
    )


def peak_megabytes(work, whole=False):
    """What the work adds to a forked copy of this process at its peak, or that copy's ``whole`` size. Linux only."""
    context = multiprocessing.get_context("fork")
    answer = context.SimpleQueue()

    def child():
        ctypes.CDLL(None).malloc_trim(0)  # or the work would reuse memory that is free but resident
        Path("/proc/self/clear_refs").write_text("5")  # resets the peak
        before = _resident("VmRSS")
        work()
        answer.put(_resident("VmHWM") - (0 if whole else before))

    process = context.Process(target=child)
    process.start()
    process.join()
    assert process.exitcode == 0
    return answer.get()
