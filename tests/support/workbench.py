"""A workbench on the loopback address, and a plain client of it."""

import html
import http.client
import json
import re
import threading
from contextlib import contextmanager
from urllib.parse import urlencode, urlsplit

from beltcalc.workbench.server import Server
from support.processes import soon


class Client:
    def __init__(self, server):
        self.server, self.bench, self.folder = server, server.bench, server.bench.folder
        self.port, self.token = urlsplit(server.address).port, server.address.partition("=")[2]

    def request(self, target, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request("GET" if body is None else "POST", target, body, headers)
            response = connection.getresponse()
            return response.status, response.read(), response.headers
        finally:
            connection.close()

    def get(self, path, **query):
        status, content, _headers = self.request(f"{path}?{urlencode({'token': self.token} | query)}")
        assert status == 200, content
        return content.decode()

    def page(self, **view):
        """Once nothing more is to come."""
        assert soon(lambda: "data-busy" not in self.get("/body", **view), 120)
        return self.get("/body", **view)

    def act(self, do, *, page="test", seen=None, **more):
        action = {"do": do, "page": page, "seen": self.bench.look().version if seen is None else seen, **more}
        status, content, _headers = self.request(f"/act?token={self.token}", json.dumps(action))
        assert status == 200, content
        return content.decode()

    def give(self, name, text, do="give", **more):
        value = {"name": name, "text": text} | {key: more.pop(key) for key in ("unit", "because") if key in more}
        self.act(do, values=[value], **more)
        return self.bench.settled(120)

    @property
    def brief(self):
        return (self.folder / "parameters.yaml").read_text("utf-8")


@contextmanager
def serving(folder, **options):
    with Server(folder, **options) as server:
        thread = threading.Thread(target=server.run)
        thread.start()
        try:
            yield Client(server)
        finally:
            server.stop()
            thread.join()


def words(page):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", page)).split())
