"""Drives `beltcalc serve` as its page does, for the benchmark and for the test of an installation.

python tools/served.py NEW_FOLDER    goes from nothing to a PDF, with the network cut off
"""

import html
import http.client
import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Self
from urllib.parse import urlsplit

PATIENCE = 300  # s
# Every Python process of the workbench imports this first. A kernel's sockets are files, or on the loopback address.
NO_NETWORK = """
import pathlib, sys
def refuse(event, arguments):
    if event in ("socket.connect", "socket.sendto"):
        host = arguments[1][0] if isinstance(arguments[1], tuple) else None
    else:
        host = arguments[0] if event in ("socket.getaddrinfo", "socket.gethostbyname") else None
    if host not in (None, "127.0.0.1", "localhost"):
        pathlib.Path(__file__).with_name("asked").write_text(str(host))
        raise OSError("there is no network")
sys.addaudithook(refuse)
"""


class Served:
    def __init__(self, command: Sequence[str], folder: Path, environment: Mapping[str, str] | None = None) -> None:
        arguments = [*command, "serve", str(folder), "--no-browser"]
        self._process = subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True, env=environment)
        self._address = urlsplit(next(line for line in self._process.stdout if line.startswith("http://")).strip())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self._process.terminate()
        self._process.communicate()

    def get(self, path: str, action: Mapping[str, object] | None = None) -> bytes:
        target = path if "token=" in path else f"{path}{'&' if '?' in path else '?'}{self._address.query}"
        connection = http.client.HTTPConnection(self._address.netloc, timeout=PATIENCE)
        body = action and json.dumps({"page": "tool", "seen": 10**9, **action}).encode()
        connection.request("POST" if action else "GET", target, body)
        with connection.getresponse() as response:
            assert response.status == 200, (path, response.status)
            content = response.read()
        connection.close()
        return content

    def _settled(self, page: str, view: str = "") -> str:
        """It asks as the page's script does."""
        deadline = time.monotonic() + PATIENCE
        while "data-busy" in page:
            assert time.monotonic() < deadline
            time.sleep(0.03)
            shown = int(re.search(r'data-version="(\d+)"', page)[1])
            if json.loads(self.get(f"/version?after={shown}"))["version"] > shown:
                page = self.get(f"/body{view}").decode()
        return page

    def wait_until_warm(self) -> None:
        deadline = time.monotonic() + PATIENCE
        while not json.loads(self.get("/version"))["warm"]:
            assert time.monotonic() < deadline
            time.sleep(0.1)

    def give(self, name: str, text: str) -> str:
        return self._settled(self.get("/act", {"do": "give", "values": [{"name": name, "text": text}]}).decode())

    def build(self, format: str) -> bytes:
        view = "?tab=dossier"
        page = self._settled(self.get(f"/act{view}", {"do": "build", "name": format}).decode(), view)
        link = re.search(rf'href="([^"]*)" download id="product:{format}"', page)
        assert link, re.findall('<ul class="problems">.*?</ul>', page, re.DOTALL)
        return self.get(html.unescape(link[1]))


def main(folder: Path) -> None:
    with tempfile.TemporaryDirectory() as hook:
        Path(hook, "sitecustomize.py").write_text(NO_NETWORK)
        with Served([sys.executable, "-P", "-m", "beltcalc"], folder, os.environ | {"PYTHONPATH": hook}) as served:
            wanted, fetched = ["/"], set()
            for address in wanted:
                assert re.match("/(?!/)", address), f"the page asks for {address}"
                if address not in fetched:
                    fetched.add(address)
                    text = served.get(address).decode(errors="ignore") * (".ttf" not in address)
                    wanted += re.findall(r'(?:\ssrc=|<link [^>]*href=|url\(|@import )"?([^")]*)', text)
            assert "The design passes" in served.give("duty.capacity", "500 t/h")
            assert "Les données" in served.get("/body?language=fr").decode()
            assert served.build("pdf").startswith(b"%PDF")
        assert not Path(hook, "asked").exists(), Path(hook, "asked").read_text()
    print(f"With no network, the workbench served its page and {len(fetched) - 1} files, took an edit and built a PDF.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
