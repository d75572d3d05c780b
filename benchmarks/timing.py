"""Timing two programs alike, and the row of the table that results."""

from __future__ import annotations

import gc
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

# These caches hold tables that no model enters, as a compiled program holds them in its code.
TABLES = {
    "warpbeam.fem.element.quadratic_forms._pair_table",
    "warpbeam.fem.element.shape_functions.shape_functions",
}


@dataclass(frozen=True)
class Row:
    job: str
    ours: str
    beside: str
    result: str
    answers: str


class DisagreementError(Exception):
    """The answers differ, so their times say nothing."""


def agree(what: str, ours: ArrayLike, theirs: ArrayLike, tolerance: float) -> str:
    """The largest relative difference, in words, if it is within the tolerance."""
    if np.shape(ours) != np.shape(theirs):
        raise DisagreementError(f"{what}: {np.size(ours)} values against {np.size(theirs)}")
    difference = float(np.max(np.abs(np.divide(ours, theirs) - 1)))
    if not difference <= tolerance:
        raise DisagreementError(
            f"{what}: {np.asarray(ours)} and {np.asarray(theirs)} differ by {difference:.3%}, "
            f"and {tolerance:.3%} is allowed"
        )
    return f"{100 * difference:.2g} %" if difference > 1e-6 else "under 0.0001 %"


def forget() -> None:
    """Empty warpbeam's caches, so that no run profits from an earlier run of the same model."""
    for name, module in list(sys.modules.items()):
        if name.startswith("warpbeam"):
            for key, value in list(vars(module).items()):
                own = getattr(value, "__module__", None) == name
                if own and hasattr(value, "cache_clear") and f"{name}.{key}" not in TABLES:
                    value.cache_clear()


def medians(repeats: int, *runs: Callable[[], object], batch: int = 1) -> list[float]:
    """The median seconds of each run. They take turns, so that a busy spell slows all of them.

    A turn is `batch` runs, each timed alone. Runs of a millisecond need that, or they would measure
    how far the other program has emptied the processor's caches.
    """
    times: list[list[float]] = [[] for _ in runs]
    for _ in range(repeats):
        for run, own in zip(runs, times, strict=True):
            gc.collect()
            for _ in range(batch):
                forget()
                start = time.perf_counter()
                run()
                own.append(time.perf_counter() - start)
    return [statistics.median(own) for own in times]


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def one_core() -> Iterator[int]:
    """Hold the process to one core where the system can, and yield how many it then has."""
    if not hasattr(os, "sched_setaffinity"):
        yield usable_cores()
        return
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(allowed)})
    try:
        yield 1
    finally:
        os.sched_setaffinity(0, allowed)


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")


def duration(seconds: float) -> str:
    return f"{figure(seconds)} s" if seconds >= 1 else f"{figure(1000 * seconds)} ms"


def race(job: str, peer: str, times: list[float], answers: str) -> Row:
    """The row for our time and a peer's."""
    ours, theirs = times
    result = f"{figure(theirs / ours)} times as fast"
    return Row(job, duration(ours), f"{peer}: {duration(theirs)}", result, answers)
