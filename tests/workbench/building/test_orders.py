import json
import multiprocessing
import subprocess
import sys
import tempfile

import pytest

from beltcalc import BuildError
from beltcalc.pipeline.check import results_for
from beltcalc.pipeline.job import Job
from beltcalc.project.revisions import History
from beltcalc.record.results import dump
from beltcalc.workbench.building import spares
from beltcalc.workbench.building.orders import MakingAhead
from support.briefs import PULL_YAML
from support.printed import pages_of
from support.processes import soon
from support.workbench import words


def test_getting_ready_does_not_fail_in_silence():
    spares.rehearse_printing()
    spares.rehearse_notebook()
    with spares.rehearsed_layout(lambda: False):
        pass


ENDED_IN_A_FINALISER = """
import signal
from beltcalc.workbench.building.spares import _as_a_spare
with _as_a_spare():
    type("Fonts", (), {"__del__": lambda self: signal.raise_signal(signal.SIGTERM)})()
    type("Broken", (), {"__del__": lambda self: 1 / 0})()
"""


def test_a_spare_that_is_ended_while_it_clears_up_prints_only_real_faults():
    said = subprocess.run([sys.executable, "-c", ENDED_IN_A_FINALISER], capture_output=True, text=True, check=True)
    assert "KeyboardInterrupt" not in said.stderr and "ZeroDivisionError" in said.stderr


FAILS_TO_CLEAR_UP = """
import os, signal, sys
from beltcalc.workbench.building.spares import _as_a_spare
with _as_a_spare():
    try:
        if sys.argv[1] == "ended":
            signal.raise_signal(signal.SIGTERM)
    finally:
        os.close(-1)
"""


@pytest.mark.parametrize("how", ["ended", "alone"])
def test_an_error_that_the_ending_of_a_spare_causes_is_not_printed(how):
    said = subprocess.run([sys.executable, "-c", FAILS_TO_CLEAR_UP, how], capture_output=True, text=True, check=False)
    assert ("OSError" in said.stderr) == (how == "alone")


def test_a_warm_build_gives_the_bytes_of_the_command_and_leaves_nothing_behind(serve, cli, tmp_path, monkeypatch):
    """A thesis with front matter and appendices, from processes that keep the lines and the text of another build."""
    monkeypatch.setattr(tempfile, "tempdir", str(scratch := tmp_path / "scratch"))
    scratch.mkdir()
    text = {"document.yaml": "style: thesis\ntext: [{file: a.md, after: basis}]\n", "text/a.md": "{{ belt.width }}."}
    client = serve(files=text)
    client.server.builder.warm_up()
    assert soon(lambda: client.server.builder.is_warm, 120)
    processes = set(multiprocessing.active_children())
    client.give("motor.power", "0.5 kW")
    client.act("release", note="For tender", date="2026-03-02")  # which is refused, with the notebook's answer unread
    client.page(tab="dossier")
    assert client.server.builder.task.made.files == ()
    for power in ("7.5 kW", "15 kW"):
        client.give("motor.power", power)
        client.act("build", name="pdf")
        assert "Built from the files as they are" in client.page(tab="dossier")
        assert b'"execution_count": 1,' in (client.folder / "build/calculation.ipynb").read_bytes()  # a new kernel
    assert set(multiprocessing.active_children()) == processes
    client.server.builder.close()
    assert soon(lambda: not list(scratch.iterdir()), 60)
    assert cli("build", client.folder, "--out", tmp_path / "cold")[0] == 0
    pdf = (client.folder / "build/dossier.pdf").read_bytes()
    assert pdf == (tmp_path / "cold/dossier.pdf").read_bytes()
    assert "APPENDIXA" in "".join(pages_of(pdf)).replace(" ", "")


UPDATED = """
import multiprocessing, sys, tempfile
from beltcalc.workbench.building import spares
(ours, orders), (notebook, _runner) = multiprocessing.Pipe(), multiprocessing.Pipe()
ours.send("an order")
def said(answer):
    if answer != spares.READY:
        print(answer)
        raise EOFError
orders.send = said
spares.printer(orders, notebook, None, tempfile.mkdtemp(), (spares.installation()[0], "other templates"))
"""


def test_a_process_does_not_print_once_beltcalc_has_changed_under_it():
    said = subprocess.run([sys.executable, "-c", UPDATED], capture_output=True, text=True, check=True)
    assert "beltcalc has changed since the workbench was started" in said.stdout


def test_a_fault_that_the_helper_meets_is_reported(serve):
    files = {"parameters.yaml": PULL_YAML, "templates/preface.html": '<img src="missing.png">'}
    client = serve(files=files | {"document.yaml": "style: thesis\n"})
    client.act("build", name="pdf")
    assert "a template asks for 'missing.png'" in words(client.page(tab="dossier"))
    assert not (client.folder / "build/dossier.pdf").exists()


def test_the_notebook_has_the_last_word(project):
    job = Job.open(project("steel-plant", {"document.yaml": ""}))
    record = json.loads(dump(results_for(job).to_dict()))
    record["values"]["drive_pulley.diameter"]["value"] = 987.0

    def printed(record):
        files = {"results.json": dump(record), "calculation.ipynb": b"executed", "calculation.html": b"exported"}
        with MakingAhead(lambda job: lambda: files, job, None, lambda stage: None) as making:
            return making.outputs([], History())

    files = printed(record)
    assert files["results.json"] == dump(record) and b"987" in files["components.csv"]
    with pytest.raises(BuildError, match="verdict"):
        printed(record | {"status": "fail" if record["status"] == "pass" else "pass"})


def test_a_release_verifies_and_the_changes_since_it_show(serve, cli, monkeypatch):
    client = serve(
        files={"parameters.yaml": "method: given-pull\nresistance.effective_pull: 2 kN\nbelt.speed: 1 m/s\n"}
    )
    (client.folder / "pickle.py").write_text("raise SystemExit('the project was imported')")
    monkeypatch.chdir(client.folder)
    client.act("release", note="For tender", date="2026-03-02")
    assert "a build is running" in client.act("build", name="pdf")
    assert "Revision A is released" in client.page(tab="dossier")
    assert "2 March 2026 For tender" in words(client.page(tab="dossier"))
    assert client.request(f"/file/revisions/A/dossier.pdf?token={client.token}")[1].startswith(b"%PDF")
    status, printed = cli("verify", client.folder / "revisions/A")
    assert status == 0 and "intact and reproduced" in printed
    assert b'"execution_count": 3' in (client.folder / "revisions/A/calculation.ipynb").read_bytes()
    client.give("belt.speed", "1.5 m/s")
    client.give("belt.speed", "2 m/s")
    assert "Design speed of the belt 1 m/s 2 m/s" in words(
        client.page(tab="changes").partition('id="since-release"')[2]
    )


def test_each_drawing_of_a_build_can_be_downloaded(serve):
    brief = "method: light-belt\ngoods: {mass: 400 kg}\nroute: {length: 20 m}\nbelt: {width: 600 mm}"
    client = serve(files={"parameters.yaml": brief})
    client.act("build", name="dxf")
    assert "/file/build/drawings/tail-pulley.dxf" in client.page(tab="dossier")
    assert b"DIMENSION" in client.request(f"/file/build/drawings/tail-pulley.dxf?token={client.token}")[1]


def test_a_file_that_another_build_has_replaced_is_not_offered(serve):
    client = serve(files={"parameters.yaml": PULL_YAML})
    client.act("build", name="html")
    assert "Built from the files as they are" in client.page(tab="dossier")
    (client.folder / "build/dossier.html").write_text("of another brief")
    page = client.page(tab="dossier")
    assert "have been replaced since" in page and "/file/build/dossier.html" not in page
