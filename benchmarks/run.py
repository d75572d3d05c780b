"""Time warpbeam beside its peers, from model to answer, and print a Markdown table.

The peers come with `pip install ".[benchmarks]"`. The exit status is 1 if a job could not run or its answers
disagree.
"""

from __future__ import annotations

import argparse
import os
import platform
import re
import subprocess
import sys
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import astuple
from importlib import metadata
from pathlib import Path

# The libraries read these as they load, and child processes inherit them.
for library in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
    os.environ[f"{library}_NUM_THREADS"] = "1"
os.environ["VECLIB_MAXIMUM_THREADS"] = "1"

from jobs import JOBS  # noqa: E402
from timing import DisagreementError, usable_cores  # noqa: E402

from warpbeam import WarpbeamError  # noqa: E402

PACKAGES = ("warpbeam", "numpy", "scipy", "openseespy", "pyfe3d", "cufsm-rs-py", "sectionproperties", "numba")
HEADINGS = ("Job", "warpbeam", "Beside", "Ratio", "Answers")


def processor() -> str:
    with suppress(OSError):
        if named := re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text()):
            return named[1]
    return platform.processor() or platform.machine()


def conditions(quick: bool) -> str:
    from threadpoolctl import threadpool_info

    versions = [f"Python {platform.python_version()}"]
    for package in PACKAGES:
        with suppress(metadata.PackageNotFoundError):
            versions.append(f"{package} {metadata.version(package)}")
    kernels = {
        f"{pool['internal_api']} {pool['version']} ({pool.get('architecture', 'default')} kernel)"
        for pool in threadpool_info()
        if pool["user_api"] == "blas"
    }
    return (
        f"- Hardware: {processor()}, {usable_cores()} cores, {platform.system()} on {platform.machine()}.\n"
        f"- Versions: {', '.join(versions)}.\n"
        f"- BLAS, on one thread: {', '.join(sorted(kernels)) or 'unknown'}.\n"
        "- Times are medians of alternating runs on the wall clock"
        + (", and too few to quote (`--quick`)." if quick else ".")
    )


def print_row(cells: Iterable[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=f"any of {', '.join(JOBS)} (default: all)")
    parser.add_argument("--quick", action="store_true", help="few repeats and a short sweep, as a trial")
    args = parser.parse_args()
    if unknown := [name for name in args.jobs if name not in JOBS]:
        parser.error(f"no job {unknown[0]!r}: choose from {', '.join(JOBS)}")
    print_row(HEADINGS)
    print_row("---" for _ in HEADINGS)
    failures = []
    for name in args.jobs or JOBS:
        try:
            for row in JOBS[name](args.quick):
                print_row(astuple(row))
        except ImportError as error:
            failures.append(f'{name}: {error}: install the peers with pip install ".[benchmarks]"')
        except (DisagreementError, WarpbeamError, RuntimeError, subprocess.CalledProcessError) as error:
            failures.append(f"{name}: {error}")
    print(f"\n{conditions(args.quick)}", flush=True)
    for failure in failures:
        print(f"Not timed: {failure}", file=sys.stderr)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
