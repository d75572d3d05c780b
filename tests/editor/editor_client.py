"""Talks to a running editor as its page does."""

import contextlib
import http.client
import json
from urllib.parse import urlsplit

from warpbeam import examples
from warpbeam.editor.server import running

BEAM = examples.files()["braced-beam"].read_text(encoding="utf-8")


class Client:
    def __init__(self, address):
        parts = urlsplit(address)
        self.host, self.port, self.token = parts.hostname, parts.port, parts.query.removeprefix("token=")
        self.page = f"/{self.token}/editor/page/"

    def raw(self, path, body=None, **headers):
        """The response, with its `content`. The path goes as it is given."""
        with contextlib.closing(http.client.HTTPConnection(self.host, self.port, timeout=120)) as connection:
            connection.request("GET" if body is None else "POST", path, body, headers)
            response = connection.getresponse()
            response.content = response.read()
        return response

    def ask(self, route, body=None, status=200):
        response = self.raw(f"{self.page}api/{route}", None if body is None else json.dumps(body))
        assert response.status == status, response.content
        return json.loads(response.content)

    def edit(self, text, *operations, file="beam.toml", status=200, **more):
        return self.ask("edit", {"file": file, "text": text, "operations": operations, **more}, status)

    def start(self, analysis, text, file="beam.toml", revision=1, **options):
        job = {"file": file, "text": text, "revision": revision, "analysis": analysis, "options": options}
        return self.ask("jobs", job)["id"]

    def news(self, job):
        """Each piece of news of a job, up to its last."""
        news = {"state": "running", "sequence": 0}
        while news["state"] == "running":
            yield (news := self.ask(f"jobs/{job}?after={news['sequence']}"))

    def finish(self, *task, **options):
        return list(self.news(self.start(*task, **options)))[-1]


@contextlib.contextmanager
def serving(folder, file=None):
    with running(folder, file) as address:
        yield Client(address)


def codes(answer):
    return [one["code"] for one in answer["diagnostics"]]
