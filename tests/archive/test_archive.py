"""release, verify and diff."""

import json
import random
import re
import shutil
from pathlib import Path

import pikepdf
import pytest

from beltcalc import design
from beltcalc.catalog import library
from beltcalc.conveyor.resistance import power
from beltcalc.project import revisions
from beltcalc.record.results import dump
from beltcalc.resources import CATALOGS
from support.briefs import PULL_YAML, SALT
from support.printed import pages_of
from support.processes import start, tree
from support.shortcuts import run_here

FORMAT_1 = Path(__file__).parents[1] / "fixtures/format-1"
MOTOR = "designation,series,poles,power [kW],speed [rpm]\nOwn 3,Own,4,3,1440\n"
pytestmark = pytest.mark.xdist_group("archive")


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    """A project with two revisions, whose pull differs, and a motor of its own."""
    folder = tmp_path_factory.mktemp("released")
    (folder / "catalogs").mkdir()
    (folder / "catalogs/motors.csv").write_text(MOTOR)
    (folder / "document.yaml").write_text("style: client")
    for pull, note, date in (("2 kN", "For approval", "2026-03-02"), ("4 kN", "More pull", "2026-04-01")):
        (folder / "parameters.yaml").write_text(PULL_YAML.replace("2 kN", pull) + "drive_pulley: {diameter: 300 mm}")
        run_here("release", folder, "--note", note, "--date", date)
    return folder


@pytest.fixture
def copy(released, tmp_path):
    return shutil.copytree(released, tmp_path / "copy")


def test_a_revision_holds_everything_and_its_dossier_lists_the_revisions_and_changes(released):
    kept = tree(released / "revisions/B")
    assert {"inputs/parameters.yaml", "inputs/catalogs/motors.csv", "tables/motors.csv", "calculation.ipynb"} < set(
        kept
    )
    assert {"weasyprint", "papermill", "pint", "beltcalc"} < set(json.loads(kept["manifest.json"])["packages"])
    cover, *pages = pages_of(kept["dossier.pdf"])
    assert "A 2 March 2026 For approval B 1 April 2026 More pull" in cover and "DRAFT" not in cover.replace(" ", "")
    assert "Changes since revision A" in " ".join(pages) and "2000 N 4000 N" in " ".join(pages)


def test_a_project_a_revision_and_a_pdf_are_reproduced(cli, released):
    assert cli("verify", released)[1].count("intact and reproduced") == 2
    assert cli("verify", released / "revisions/A")[0] == 0
    status, printed = cli("verify", released / "revisions/A/dossier.pdf")
    assert status == 0 and "not for its pages" in printed


def test_one_changed_byte_in_any_file_is_found_and_named(cli, copy):
    chance, revision = random.Random(6), copy / "revisions/A"
    for name, content in tree(revision).items():
        if name == ".gitattributes":
            continue
        for place in (0, len(content) - 1, *(chance.randrange(len(content)) for _each in range(3))):
            (revision / name).write_bytes(content[:place] + bytes([content[place] ^ 1]) + content[place + 1 :])
            status, printed = cli("verify", revision)
            assert status == 1 and f"{name} was altered" in printed
        (revision / name).write_bytes(content)


def test_what_is_missing_or_added_is_found(cli, copy):
    shutil.rmtree(copy / "revisions/A")
    (copy / "revisions/B/dossier.pdf").rename(copy / "revisions/B/other.pdf")
    status, printed = cli("verify", copy)
    assert status == 1 and all(each in printed for each in ("revision is missing", "pdf is missing", "pdf was added"))


def test_an_altered_attachment_is_found(cli, released, tmp_path):
    with pikepdf.open(released / "revisions/A/dossier.pdf") as pdf:
        attached = pdf.attachments["parameters.yaml"].get_file()
        attached.obj.write(attached.read_bytes().replace(b"2000", b"2001"))
        pdf.save(tmp_path / "altered.pdf")
    status, printed = cli("verify", tmp_path / "altered.pdf")
    assert status == 1 and "parameters.yaml was altered" in printed


def test_a_changed_built_in_catalogue_does_not_disturb_verify(cli, released, tmp_path, monkeypatch):
    changed = shutil.copytree(CATALOGS, tmp_path / "catalogs")
    for name in ("motors.csv", "couplings.csv"):
        header, *rows = (changed / name).read_text().splitlines()
        (changed / name).write_text("\n".join([header, *("New " + row for row in rows)]))
    monkeypatch.setattr(library, "CATALOGS", changed)
    library.built_in.cache_clear()
    try:
        assert design(SALT)["motor.model"].startswith("New ") and cli("verify", released)[0] == 0
    finally:
        library.built_in.cache_clear()


def test_a_corrected_value_in_a_design_that_still_passes_is_said_to_be_just_that(cli, released, monkeypatch):
    monkeypatch.setattr(power, "v", 1.01 * power.v)
    status, printed = cli("verify", released / "revisions/A")
    assert status == 1 and "the machine still passes, with 2 values corrected" in printed
    assert re.search(r"power\.pulley +2\.4\skW +-> +2\.424\skW", printed) and "FAIL" not in printed


def test_a_revision_is_never_written_to(cli, copy):
    before = tree(copy)
    assert cli("build", copy / "revisions/A/inputs")[0] == cli("build", copy, "--out", copy / "revisions/A")[0] == 2
    assert tree(copy) == before


def test_a_revision_cannot_be_dated_before_the_last(cli, copy):
    status, printed = cli("release", copy, "--note", "x", "--date", "2026-03-31")
    assert status == 2 and "before revision B" in printed


def test_a_failing_design_is_released_only_with_the_flag(cli, project, no_kernel, no_pages):
    folder = project(files={"parameters.yaml": PULL_YAML + "drive_pulley: {diameter: 0.3 m}\nmotor: {power: 1.1 kW}"})
    status, printed = cli("release", folder, "--note", "x")
    assert status == 1 and "--allow-failing" in printed and not (folder / "revisions").exists()
    assert cli("release", folder, "--note", "x", "--allow-failing")[0] == 1 and cli("verify", folder)[0] == 0


def test_two_releases_at_once_take_a_letter_each(cli, project):
    folder = project(files={"parameters.yaml": PULL_YAML})
    processes = [start("release", folder, "--note", note) for note in ("one", "two")]
    assert all("Released" in each.communicate()[0] for each in processes)
    history = revisions.read_history(folder).revisions
    assert [each["letter"] for each in history] == ["A", "B"] and {each["note"] for each in history} == {"one", "two"}
    assert cli("verify", folder)[0] == 0


def test_a_revision_with_its_own_notebook_is_recomputed_only_on_trust(cli, project, no_pages):
    folder = project("beam")
    assert cli("release", folder, "--note", "x", "--trust")[0] == 0
    assert "not recomputed" in cli("verify", folder)[1] and "reproduced" in cli("verify", folder, "--trust")[1]


def test_diff_takes_revisions_projects_results_and_pdfs(cli, released):
    first, second = released / "revisions/A", released / "revisions/B"
    assert "Nothing has changed" in cli("diff", second, released)[1]
    printed = cli("diff", first / "dossier.pdf", second / "results.json")[1]
    assert printed == cli("diff", first, second)[1] and "Own 3" in printed
    assert printed.index("Changed inputs") < printed.index("Changed components") < printed.index("Changed values")


def test_diff_traces_each_change_to_the_inputs_that_caused_it(cli, tmp_path):
    for name, brief in {"old": SALT, "new": SALT | {"duty.capacity": "900 t/h", "coupling.service_factor": 3}}.items():
        (tmp_path / name).write_bytes(dump(design(brief).to_dict()))
    changes = json.loads(cli("diff", tmp_path / "old", tmp_path / "new", "--json")[1])
    causes = {row["name"]: row["causes"] for part in ("values", "components") for row in changes[part]}
    assert causes["belt.width"] == causes["motor"] == causes["motor.power"] == ["duty.capacity"]
    assert causes["coupling"] == ["coupling.service_factor", "duty.capacity"]


@pytest.mark.parametrize("change", [{"format": 2}, {"values": {"belt.width": 800}}, {"checks": None}])
def test_a_newer_or_damaged_results_file_is_refused(cli, tmp_path, change):
    (path := tmp_path / "results.json").write_text(json.dumps(design(SALT).to_dict() | change))
    status, printed = cli("diff", path, path)
    assert status == 2 and ("upgrade beltcalc" if "format" in change else "damaged") in printed


def test_the_format_1_project_opens_verifies_and_takes_a_new_revision(cli, tmp_path, no_kernel):
    folder = shutil.copytree(FORMAT_1, tmp_path / "project")
    assert cli("verify", folder)[0] == cli("verify", folder / "revisions/A/dossier.pdf")[0] == 0
    assert (
        cli("diff", folder / "revisions/A", folder)[0]
        == cli("release", folder, "--note", "Later", "--date", "2027-01-04")[0]
        == 0
    )
    assert tree(folder / "revisions/A") == tree(FORMAT_1 / "revisions/A")
