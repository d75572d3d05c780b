"""Keeps BLAS on one thread. The solvers' dense blocks are small, so further threads only spin as they wait.

This module loads no NumPy, since the command sets the count before BLAS starts its threads.
"""

from __future__ import annotations

import contextlib
import functools
import os
import sys
import threading
from collections.abc import Iterator
from typing import Any

ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
"""The environment in which each kind of BLAS starts with one thread."""
_LIMITING = threading.Lock()


def count_is_chosen() -> bool:
    """Whether the environment sets the number of threads."""
    return any(name in os.environ for name in ONE_THREAD)


def start_with_one_thread() -> None:
    """Has BLAS start no threads, unless it is loaded already or their number is chosen."""
    if "numpy" not in sys.modules and not count_is_chosen():
        os.environ.update(ONE_THREAD)


@contextlib.contextmanager
def one_thread() -> Iterator[None]:
    """Holds BLAS to one thread for a while.

    The limit belongs to the whole process, and only the thread that set it can lift it. So the first
    to arrive sets and lifts it, and the others work under it.
    """
    with contextlib.ExitStack() as stack:
        if _LIMITING.acquire(blocking=False):
            stack.callback(_LIMITING.release)
            stack.enter_context(_libraries().limit(limits=1))
        yield


@functools.cache
def _libraries() -> Any:
    import scipy.linalg  # noqa: F401  It brings a BLAS of its own, which must be loaded to be found.
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
