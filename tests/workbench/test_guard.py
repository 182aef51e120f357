"""Each guard, against the server that the test starts."""

import json
import re
import socket

import pytest

from support.workbench import words

EDIT = json.dumps({"do": "give", "page": "p", "seen": 99, "values": [{"name": "route.length", "text": "77 m"}]})
PATHS = ["/", "/body", "/version", "/options/names", "/static/workbench.js", "/fonts.css", "/file/build/results.json"]


def test_it_listens_on_the_loopback_address_only(serve):
    client = serve()
    assert (client.server.socket.family, client.server.socket.getsockname()[0]) == (socket.AF_INET, "127.0.0.1")


def test_every_request_needs_the_token_the_host_and_the_origin(serve):
    client = serve(files={"build/results.json": "{}"})
    own, token, before = f"127.0.0.1:{client.port}", f"?token={client.token}", client.brief
    wrong = [(query, {}) for query in ("", "?token=", token[:-1], token + "a", "?token=%C3%A9")]
    wrong += [(token, {"Host": host}) for host in ("other.example", f"other.example:{client.port}", "127.0.0.1")]
    wrong += [
        (token, {"Origin": each}) for each in ("http://other.example", "null", "http://127.0.0.1", f"https://{own}")
    ]
    for query, headers in wrong:
        for path, body in (*((each, None) for each in PATHS), ("/act", EDIT)):
            status, content, _headers = client.request(path + query, body, **headers)
            assert status == 403 and client.token.encode() not in content, (path, query, headers)
    assert client.brief == before
    assert [client.request(path + token)[0] for path in PATHS] == [200] * len(PATHS)
    assert client.request("/" + token, Host=f"localhost:{client.port}")[0] == 200
    assert client.request("/act" + token, EDIT, Origin=f"http://{own}")[0] == 200 and "77 m" in client.brief


def test_the_page_may_load_nothing_but_its_own_files(serve):
    client = serve()
    _status, page, headers = client.request(f"/?token={client.token}")
    sources = {word for rule in headers["Content-Security-Policy"].split(";") for word in rule.split()[1:]}
    assert sources == {"'none'", "'self'"} and "default-src 'none'" in headers["Content-Security-Policy"]
    assert not re.search(rb"\s(style|on\w+)=|<style|<script(?![^>]* src=)", page) and "Set-Cookie" not in headers


def test_nothing_outside_the_project_is_served_nor_any_of_its_inputs(serve, tmp_path):
    (outside := tmp_path / "outside").mkdir()
    (outside / "dossier.pdf").write_text("private")
    client = serve(files={"build/dossier.html": "<script>1</script>", "build/notes.txt": "private"})
    (client.folder / "build/dossier.pdf").symlink_to(outside / "dossier.pdf")
    for path in (
        "/file/build/dossier.pdf", "/file/build/notes.txt", "/file/parameters.yaml", "/file/../outside/dossier.pdf",
        "/file/build/../../outside/dossier.pdf", "/file/build/%2e%2e%2f%2e%2e%2foutside%2fdossier.pdf",
        "/file/build/..%5c..%5coutside%5cdossier.pdf", f"/file/{outside}/dossier.pdf", "/static/../routes.py",
        "/static/..%2froutes.py",
    ):  # fmt: skip
        assert client.request(f"{path}?token={client.token}")[0] == 404, path
    status, _content, headers = client.request(f"/file/build/dossier.html?token={client.token}")
    assert (status, headers["Content-Type"]) == (200, "application/octet-stream")
    assert headers["Content-Disposition"].startswith("attachment")
    (client.folder / "revisions").mkdir()
    (client.folder / "revisions/A").symlink_to(outside)
    assert client.request(f"/file/revisions/A/dossier.pdf?token={client.token}")[0] == 404


def test_a_brief_that_becomes_a_link_out_is_neither_shown_nor_written(serve, tmp_path):
    (other := tmp_path / "other.yaml").write_text("material.name: Private\n")
    client = serve()
    (client.folder / "parameters.yaml").unlink()
    (client.folder / "parameters.yaml").symlink_to(other)
    client.give("route.length", "9 m")
    page = client.page()
    assert "leads out of the project" in page and "Private" not in page and "The design passes" not in page
    assert other.read_text() == "material.name: Private\n"


@pytest.mark.parametrize("trust", [False, True])
def test_a_projects_notebook_runs_only_with_trust(serve, project, tmp_path, trust):
    notebook = json.loads((project("beam", name="source") / "notebook.ipynb").read_bytes())
    cell = next(each for each in notebook["cells"] if each["cell_type"] == "code")
    cell["source"] = [f"open({str(tmp_path / 'ran')!r}, 'w').close()\n", *cell["source"]]
    client = serve("beam", {"notebook.ipynb": json.dumps(notebook)}, trust=trust)
    if trust:
        assert "The design passes" in client.page() and 'data-name="beam.span"' in client.page()
    else:
        client.give("beam.span", "3 m")
        client.act("build", name="html")
        client.act("release", note="First")
        client.page(tab="alternatives")
        assert "add --trust to run it" in client.page() and client.server.builder.task is None
    assert (tmp_path / "ran").exists() == trust


def test_markup_that_is_typed_stays_text_in_every_view(serve):
    client, markup = serve(), "</title>\"'><script>alert(1)</script>"
    client.give("title", markup, do="describe")
    client.give("material.density", "1.2 t/m3", because=markup)
    client.give("material.name", markup)
    client.give("belt.width", markup)
    client.give(markup, "1")
    views = [{"tab": tab} for tab in ("design", "changes", "dossier")] + [
        {"show": "material.density"},
        {"show": markup},
    ]
    for view in views:
        page = client.get("/", **view)
        assert "<script>alert" not in page and markup in words(page), view
    assert "<script>alert" not in client.get("/options/names", q="material")


@pytest.mark.parametrize("body", ["", "[]", '{"do": "erase", "page": "p", "seen": 1}', "\xff"])
def test_a_request_that_is_no_action_is_refused(serve, body):
    client = serve()
    assert client.request(f"/act?token={client.token}", body)[0] == 400


def test_a_port_that_is_taken_is_said_to_be(serve, cli):
    client = serve()
    status, printed = cli("serve", client.folder, "--port", client.port, "--no-browser")
    assert status == 2 and f"--port: {client.port} cannot be used" in printed


def test_a_folder_with_other_files_gets_no_project(cli, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    assert cli("serve", tmp_path, "--no-browser")[0] == 2 and [each.name for each in tmp_path.iterdir()] == [
        "notes.txt"
    ]
