"""A plant is checked, reported, released, verified and compared as one."""

import json
import shutil

import openpyxl
import pytest

from support.briefs import SALT_YAML
from support.printed import pages_of
from support.processes import tree
from support.shortcuts import run_here

BRIEF = "method: given-pull\nbelt: {speed: 1.2 m/s}\ndrive_pulley: {diameter: 400 mm}\n"
TABLE = "name,resistance.effective_pull [kN]\nCV,2\n<b>Two,3\n"
DOCUMENT = "title: The works\nfirm: The firm\nnumber: N-7\nstyle: client\nintroduction: intro.md\n"
pytestmark = pytest.mark.xdist_group("plants")


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = tmp_path_factory.mktemp("plant")
    (folder / "text").mkdir()
    files = {"parameters.yaml": BRIEF, "list.csv": TABLE, "document.yaml": DOCUMENT}
    for name, text in (files | {"text/intro.md": "All belts run at {{ belt.speed }}."}).items():
        (folder / name).write_text(text)
    run_here("release", folder, "--table", folder / "list.csv", "--note", "Tender", "--date", "2026-03-02")
    return folder


@pytest.fixture
def folder(first, tmp_path):
    return shutil.copytree(first, tmp_path / "copy")


def test_the_report_has_the_title_page_the_own_text_and_each_conveyor(first):
    pages = pages_of(first / "revisions/A/plant.pdf")
    assert all(each in pages[0] for each in ("The works", "The firm", "Tender", "2 of 2"))
    text = " ".join(pages)
    assert "All belts run at 1.2 m/s" in text and text.count("The design follows") == 1
    assert all(each in text for each in ("Governing calculations", "Motor list", "Bill of materials", "<b>Two"))


def test_verify_answers_for_the_plant_and_for_each_conveyor(cli, folder):
    status, printed = cli("verify", folder)
    assert (status, printed.count("intact and reproduced"), printed.count("intact, as a plant")) == (0, 2, 1)
    assert cli("verify", folder / "revisions/A/plant.pdf")[0] == 0
    (folder / "revisions/A/conveyors/CV/components.csv").write_text("")
    status, printed = cli("verify", folder / "revisions/A")
    assert (status, printed.count("ALTERED")) == (1, 2)
    shutil.rmtree(folder / "revisions/A/conveyors/CV")
    assert "conveyors/CV/results.json is missing" in cli("verify", folder)[1]


def test_diff_names_added_removed_and_changed_conveyors(cli, folder):
    (folder / "list.csv").write_text("name,resistance.effective_pull [kN]\nCV,4\nNew,1\n")
    found = json.loads(cli("diff", folder / "revisions/A", folder, "--json")[1])
    assert (found["added"], found["removed"]) == (["New"], ["<b>Two"])
    assert [row["name"] for row in found["conveyors"]["CV"]["inputs"]] == ["resistance.effective_pull"]
    assert "Nothing has changed" in cli("diff", folder / "revisions/A", folder / "revisions/A")[1]


def test_each_conveyor_holds_its_own_parts_and_the_next_report_has_the_changes(cli, folder):
    (folder / "list.csv").write_text("name,resistance.effective_pull [kN]\nCV,3\n<b>Two,3\n")
    status, printed = cli("batch", folder, folder / "list.csv", "--check", "--set", "as_built=A", "--jobs", "1")
    assert status == 1 and printed.count("FAILS") == 1 and "Standardised" not in printed
    assert "is a plant's: use `batch`" in cli("check", folder, "--set", "as_built=A")[1]
    status, printed = cli("release", folder, "--table", folder / "list.csv", "--note", "More")
    assert status == 0 and "CV: these parts differ from revision A's" in printed
    text = " ".join(pages_of(folder / "revisions/B/plant.pdf"))
    assert "Changes since revision A" in text and "from 2000 N to 3000 N" in text


def test_a_refused_row_releases_nothing(cli, folder):
    (folder / "list.csv").write_text(TABLE + "Bad,3 kg\n")
    before = tree(folder / "revisions")
    status, printed = cli("release", folder, "--table", folder / "list.csv", "--note", "x", "--allow-failing")
    assert status == 2 and "nothing is released" in printed and tree(folder / "revisions") == before


def test_check_prints_one_table_and_writes_nothing(cli, project):
    table = "name,duty.capacity [t/h],motor.power [kW]\nGood,300,\nWeak,600,2.2\nBad,x,\n"
    folder = project(files={"parameters.yaml": SALT_YAML, "list.csv": table})
    before = tree(folder)
    status, printed = cli("batch", folder, folder / "list.csv", "--check")
    assert status == 2 and tree(folder) == before
    rows = {line.split()[0]: line for line in printed.splitlines()}
    assert rows["Good"].endswith("passes") and rows["Bad"].endswith("refused") and "FAILS motor" in rows["Weak"]


def test_a_new_project_starts_from_a_firms_own(cli, folder, tmp_path):
    (folder / "catalogs").mkdir()
    (folder / "catalogs/motors.csv").write_text(cli("catalog", "motors", "--csv")[1])
    own = BRIEF + "resistance: {effective_pull: 2 kN}\n"
    (folder / "parameters.yaml").write_text("as_built: A\n" + own + "accepted:\n- {item: x}\n")
    assert cli("new", new := tmp_path / "next", "--from", folder)[0] == 0
    assert {"catalogs/motors.csv", "document.yaml", "text/intro.md"} < set(tree(new)) and not (
        new / "revisions"
    ).exists()
    assert (new / "parameters.yaml").read_text() == own and cli("check", new)[0] == 0
    assert (new / "document.yaml").read_text() == "firm: The firm\nstyle: client\nintroduction: intro.md\n"
    assert "is no project's folder" in cli("new", tmp_path / "other", "--from", tmp_path / "none")[1]


def test_like_parts_are_one_line_of_the_plants_bill(cli, project):
    table = "name,resistance.effective_pull [kN]\nOne,2\nTwin,2\nOther,6\n"
    folder = project(files={"parameters.yaml": BRIEF + "prices: {drive: 100}", "list.csv": table})
    assert cli("batch", folder, folder / "list.csv", "--format", "html")[0] == 0
    rows = openpyxl.load_workbook(folder / "build/plant/bill.xlsx", data_only=True).worksheets[0].values
    assert sorted(row[3:7] for row in rows if row[1] == "Motor" and row[3]) == [(1, 1, None, 2)]
    powers = [
        e["installed_power"]
        for e in json.loads((folder / "build/plant/results.json").read_bytes())["plant"]["conveyors"]
    ]
    text = " ".join(pages_of((folder / "build/plant/plant.pdf").read_bytes()))
    assert f"cost{100 * sum(powers):.0f};" in text.replace(" ", "")


def test_diff_takes_a_plants_report_for_its_folder_or_refuses_it(cli, folder, tmp_path):
    (folder / "list.csv").write_text("name,resistance.effective_pull [kN]\nCV,2\n")
    for name in ("plant.pdf", "results.json"):
        assert "Removed: <b>Two" in cli("diff", folder / "revisions/A" / name, folder)[1]
        alone = shutil.copy(folder / "revisions/A" / name, tmp_path)
        status, printed = cli("diff", alone, alone)
        assert status == 2 and "give the folder" in printed
        (tmp_path / name).unlink()


def test_a_plant_is_not_released_as_one_conveyor(cli, folder):
    (folder / "parameters.yaml").write_text(BRIEF + "resistance: {effective_pull: 2 kN}\n")
    status, printed = cli("release", folder, "--note", "x")
    assert status == 2 and "--table" in printed and not (folder / "revisions/B").exists()


def test_each_dossier_has_its_own_number_and_the_plants_title(first):
    cover = pages_of(first / "revisions/A/conveyors/CV/dossier.pdf")[0]
    assert "N-7-CV" in cover and "The works" in cover


def test_typed_prices_outlive_a_build_and_a_value_that_differs_is_a_gap(cli, folder):
    (folder / "text/intro.md").write_text('{% if resistance.effective_pull > "1 kN" %}Hard.{% endif %}')
    command, out = ("batch", folder, folder / "list.csv", "--format", "html", "--jobs", "1"), folder / "build/plant"
    assert "is not the same in every conveyor" in cli(*command)[1] and cli("verify", out)[0] == 0
    assert "[resistance.effective_pull: differs between" in " ".join(pages_of(out / "plant.pdf"))
    for bill in (out / "bill.xlsx", out / "CV/bill.xlsx"):
        bill.write_bytes(b"priced")
    assert cli(*command)[1].count("is kept as bill-edited-1.xlsx") == 2
    assert [each.read_bytes() for each in out.rglob("bill-edited-*")] == [b"priced"] * 2
    assert "is kept as" not in cli(*command)[1]
