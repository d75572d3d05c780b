"""The solvers keep BLAS on one thread, unless the user has chosen a number."""

import os
import subprocess
import sys

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import warpbeam as wb
from warpbeam.api import analysing
from warpbeam.blas_threads import ONE_THREAD

COUNTS_AFTER_A_COMMAND = """
from warpbeam.cli import main
main(["section", "IPE 300"])
from threadpoolctl import threadpool_info
print(*{library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"})
"""


def counts():
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == "blas"}


@pytest.mark.parametrize(("chosen", "during"), [(False, 1), (True, 2)])
def test_an_analysis_limits_the_threads_only_while_it_runs(monkeypatch, chosen, during):
    import scipy.linalg  # noqa: F401  Its BLAS is to be counted too.

    for name in ONE_THREAD:
        monkeypatch.delenv(name, raising=False)
    if chosen:
        monkeypatch.setenv("OPENBLAS_NUM_THREADS", "2")
    with threadpool_limits(2):
        with analysing(wb.Model().section("main", catalog="IPE 300")):
            assert counts() <= {during}
        assert counts() <= {2}


@pytest.mark.long
def test_the_command_starts_no_threads():
    environment = {name: value for name, value in os.environ.items() if name not in ONE_THREAD}
    command = [sys.executable, "-c", COUNTS_AFTER_A_COMMAND]
    output = subprocess.run(command, env=environment, check=True, capture_output=True, encoding="utf-8")
    assert output.stdout.splitlines()[-1] in ("1", "")  # Apple's BLAS reports no count.
