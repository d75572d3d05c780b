"""Solve a model file for so many modes in a process of its own, and print time and peak memory as JSON."""

import json
import resource
import sys
import time
from pathlib import Path

import models

import warpbeam as wb


def peak_bytes() -> int:
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    # On Linux ru_maxrss starts from the size of the parent, whereas VmHWM is this program's alone.
    return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])


def main() -> None:
    data, modes = json.loads(Path(sys.argv[1]).read_text()), int(sys.argv[2])
    wb.buckle(wb.Model.from_dict(models.frame(1, 1, 1)))  # Loads the solver before the clock starts.
    start = time.perf_counter()
    result = wb.buckle(wb.Model.from_dict(data), modes)
    found = {
        "seconds": time.perf_counter() - start,
        "bytes": peak_bytes(),
        "dofs": result.dofs,
        "factors": [mode.factor for mode in result.modes],
        "warnings": [one.text for one in result.diagnostics if one.severity != "note"],
    }
    print(json.dumps(found))


if __name__ == "__main__":
    main()
