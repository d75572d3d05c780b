"""Checks the editor of an installed warpbeam: it serves every file of its page, and solves at once and aside.

Usage: python installed_editor.py MODEL FACTOR, with the Python that it is installed in.
"""

import json
import subprocess
import sys
import urllib.request
from pathlib import Path
from typing import Any
from urllib.parse import urljoin

SOURCE = Path(__file__).resolve().parent.parent / "app"
DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def check(address: str, factor: str) -> None:
    page = DIRECT.open(address).url

    def ask(route: str, body: object = None) -> Any:
        return json.load(
            DIRECT.open(f"{page}api/{route}", None if body is None else json.dumps(body).encode())
        )

    files = [*(SOURCE / "editor/page").rglob("*.*"), *(SOURCE / "report/browser").glob("*.js")]
    for path in files:
        served = DIRECT.open(urljoin(page, f"../../{path.relative_to(SOURCE).as_posix()}")).read()
        assert served == path.read_bytes(), f"{path} is not served as it stands"
    model = ask("open", {"file": ask("start")["file"]})
    assert f"{ask('edit', model)['result']['factor']:.4g}" == factor
    news = ask("jobs", model | {"analysis": "buckle"}) | {"state": "running", "sequence": 0}
    while news["state"] == "running":
        news = ask(f"jobs/{news['id']}?after={news['sequence']}")
    assert f"{news['result']['factor']:.4g}" == factor
    print(f"The editor serves {len(files)} files, and finds the factor {factor}.")


if __name__ == "__main__":
    command = [sys.executable, "-m", "warpbeam", "edit", sys.argv[1], "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            check(server.stdout.readline().strip(), sys.argv[2])
        finally:
            server.terminate()
