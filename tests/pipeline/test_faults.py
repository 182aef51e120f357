"""Faults that are provoked for real: kills, a full disk, a locked file, and notebooks that misbehave."""

import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import uuid

import pytest

from beltcalc import disk as outputs
from beltcalc.errors import BuildError
from beltcalc.pipeline.kernel.process import child_environment
from beltcalc.resources import EXAMPLES
from support.briefs import PULL_YAML
from support.processes import marked, read_until, run, soon, start, tree
from support.shortcuts import run_here

SMALL = {"parameters.yaml": PULL_YAML}
linux = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")


def notebook(source="", tags=(), parameters=None):
    """The beam's notebook, with a fourth cell put in."""
    content = json.loads((EXAMPLES / "beam/notebook.ipynb").read_text("utf-8"))
    content["cells"].insert(3, content["cells"][2] | {"id": "extra", "source": source, "metadata": {"tags": tags}})
    content["cells"][1] |= parameters or {}
    return {"notebook.ipynb": json.dumps(content)}


def test_a_projects_own_notebook_runs_only_when_trusted_or_named(cli, project, tmp_path):
    folder = project("beam", notebook(f"open({str(tmp_path / 'ran')!r}, 'w').close()"))
    for command in (["build"], ["check"], ["release", "--note", "x"], ["diff", folder]):
        status, printed = cli(*command, folder)
        assert status == 2 and "--trust" in printed and not (tmp_path / "ran").exists()
    status, printed = cli("check", folder, "--notebook", folder / "notebook.ipynb", "--json")
    # 15 kN at the middle of 2 m, and 385 N/m of its own weight, on a section modulus of 83 333 mm³.
    assert json.loads(printed)["values"]["beam.stress"]["value"] == pytest.approx(92.31, abs=0.01)
    assert status == 0 and (tmp_path / "ran").exists()


@pytest.mark.parametrize(
    ("source", "tags", "reason"),
    [
        ("import time; time.sleep(600)", (), "did not finish within"),
        ("import os; os._exit(0)", (), "the kernel died"),
        ("import sys; sys.exit(0)", (), "exits here"),
        ("exit()", (), "exits here"),
        ("1 / 0", ("raises-exception",), "ZeroDivisionError"),
        ("%nosuchmagic", (), "nosuchmagic"),
    ],
)
def test_a_notebook_that_misbehaves_fails_the_build_and_old_results_stay_old(cli, project, source, tags, reason):
    old = {"build/results.json": "old", "results.json": "old", "build/dossier.pdf": "old"}
    before = tree(folder := project("beam", notebook(source, tags) | old))
    status, printed = cli("build", folder, "--trust", "--timeout", 8 if "sleep" in source else 200)
    assert (status, tree(folder)) == (3, before) and "notebook.ipynb, cell 4" in printed and reason in printed


def test_a_notebook_that_saves_nothing_fails(cli, project):
    status, printed = cli("check", project("beam", notebook("Sheet.save = lambda *arguments: None")), "--trust")
    assert status == 3 and "without having written its results" in printed


@pytest.mark.parametrize(
    ("files", "reason"),
    [
        (notebook("pass", ["skip-execution"]), "skip-execution"),
        (notebook(parameters={"metadata": {}}), "tag that cell `parameters`"),
        (notebook(parameters={"source": "steel = {'allowed_stress': '60 MPa'}"}), "replaces all at once"),
        ({"notebook.ipynb": '{"cells": [{"cell_type": "code"}], "nbformat": 4}'}, "not a Jupyter notebook"),
        ({"parameters.yaml": "beam: {span: 2 m}\nbeam.span: 1 m"}, "given twice"),
        ({"parameters.yaml": "beam: {span: 2 kg}"}, "parameters.yaml, line 1: beam.span"),
        ({"parameters.yaml": '"import os; x": {a: 1}'}, "cannot be the name"),
    ],
)
def test_what_papermill_would_pass_over_is_refused(cli, project, files, reason):
    status, printed = cli("check", project("beam", files), "--trust")
    assert status == 2 and reason in printed


@linux
@pytest.mark.parametrize(
    ("command", "kills"),
    [
        (["build"], [("Validating", "KILL"), ("Running", "KILL"), ("Running", "TERM"), ("Writing", "KILL")]),
        (["release", "--note", "x"], [("Running", "TERM"), ("Writing", "KILL")]),  # which holds the lock
    ],
    ids=["build", "release"],
)
def test_a_kill_at_any_stage_leaves_the_outputs_whole_and_no_kernel(project, no_kernel, no_pages, command, kills):
    """The commands that are killed have a process of their own, with a real kernel and real pages."""
    folder = project(files=SMALL)
    run_here(*command, folder)
    (folder / "parameters.yaml").write_text(PULL_YAML.replace("2 kN", "3 kN"))
    before, mark = tree(folder), uuid.uuid4().hex
    for stage, how in kills:
        process = start(*command, folder, MARK=mark)
        read_until(process, stage)
        assert stage == "Writing" or soon(lambda: len(marked(mark)) > 1)
        process.send_signal(signal.Signals["SIG" + how])
        process.communicate()
        assert soon(lambda: not marked(mark)) and tree(folder) == before
    run_here(*command, folder)
    assert tree(folder) != before


@linux
def test_a_kill_stops_the_processes_that_lay_out_a_thesis(project):
    mark = uuid.uuid4().hex
    process = start("build", project("salt-plant"), MARK=mark)
    read_until(process, "Writing")
    try:
        assert soon(lambda: len(marked(mark)) > 2)  # the build, the front matter and the appendices
        process.kill()
        assert soon(lambda: not marked(mark), patience=20)
    finally:
        for left in marked(mark):
            os.kill(int(left), signal.SIGKILL)
        process.communicate()


@linux
def test_a_kill_stops_a_kernel_that_is_busy(project):
    folder, mark = project("beam", notebook("open('busy', 'w').close()\nwhile True: pass")), uuid.uuid4().hex
    process = start("build", folder, "--trust", MARK=mark)
    assert soon((folder / "busy").exists)
    process.kill()
    process.communicate()
    assert soon(lambda: not marked(mark))


KILLED_AT_EACH_STEP = """
import os, sys
from pathlib import Path
from beltcalc.disk import publish
for step in range(1, 100):
    publish(folder := Path(f"{step:02}/build"), OLD, ())
    if not (child := os.fork()):
        events = iter(range(step, -1, -1))
        sys.addaudithook(lambda *_event: next(events) or os._exit(9))
        publish(folder, NEW, ())
        os._exit(0)
    if not os.waitpid(child, 0)[1]:
        break
"""


@linux
def test_a_kill_between_any_two_steps_of_writing_leaves_the_old_outputs_or_the_new(tmp_path):
    old, new = (dict.fromkeys(("results.json", "dossier.pdf"), age) for age in (b"old", b"new"))
    script = f"import ctypes\nOLD, NEW = {old}, {new}{KILLED_AT_EACH_STEP}"  # in a small process, which forks quickly
    subprocess.run([sys.executable, "-c", script], cwd=tmp_path, env=child_environment(), check=True)
    seen = [tree(folder) for folder in sorted(tmp_path.glob("*/build"))]
    assert len(seen) < 99
    assert old in seen and new in seen[:-1] and all(each in (old, new) for each in seen)


def test_a_full_disk_is_said_and_the_previous_dossier_is_kept(project, no_kernel):
    folder = project(files=SMALL)
    run_here("build", folder, "--format", "html")
    (folder / "document.yaml").write_text("title: Another")
    before = tree(folder)
    limit = (2**20, 2**20)  # the web page is larger, since it holds its fonts
    printed = run(
        "build", folder, "--format", "html", status=3, before=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, limit)
    )
    assert "free some space" in printed and tree(folder) == before


@linux
def test_an_output_that_is_locked_is_named_and_all_are_kept(tmp_path):
    """Linux refuses to write to a program while it runs, as Windows does to a file that is open."""

    outputs.publish(folder := tmp_path / "build", {"results.json": b"old"}, ())
    (folder / "notes.txt").write_text("The user's own, so the folder cannot be swapped whole.")
    shutil.copy(shutil.which("sh"), folder / "dossier.pdf")
    before = tree(folder)
    with (
        subprocess.Popen(["sh"], executable=folder / "dossier.pdf", stdin=subprocess.PIPE),
        pytest.raises(BuildError, match=r"dossier\.pdf.*close any program"),
    ):
        outputs.publish(folder, {"results.json": b"new", "dossier.pdf": b"new"}, ())
    assert tree(folder) == before


def test_watch_builds_on_save_and_survives_a_faulty_edit(project):
    folder = project(files=SMALL)
    process = start("watch", folder, "--format", "html", before=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    try:
        assert "Wrote" in read_until(process, "Watching")
        (folder / "parameters.yaml").write_text(PULL_YAML.replace("2 kN", "2 kg"))
        assert "line 2" in read_until(process, "Watching")
        (folder / "parameters.yaml").write_text(PULL_YAML.replace("2 kN", "5 kN"))
        assert "Wrote" in read_until(process, "Watching")
        assert json.loads((folder / "build/results.json").read_bytes())["values"]["power.pulley"]["value"] == 6
    finally:
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=60)
    assert process.returncode == 0
