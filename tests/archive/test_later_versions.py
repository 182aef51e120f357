"""A revision meets a version in which a rule, a table or a name has really changed."""

import json
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from beltcalc import design
from beltcalc.catalog import library, sources
from beltcalc.conveyor.curves import trough
from beltcalc.conveyor.idlers import sets as idlers
from beltcalc.drive import coupling
from beltcalc.pipeline.as_built import Kept, as_released
from beltcalc.record.arithmetic import arithmetic_of
from beltcalc.record.difference import same
from beltcalc.resources import CATALOGS, DATA
from beltcalc.sheet import Sheet
from beltcalc.sheet.expression import Expression
from support.briefs import CONVEYORS, SALT, SALT_YAML, VARIED, failing, ordinary, varied
from support.printed import words_of
from support.processes import tree
from support.shortcuts import run_here, without_pages

FIXTURES = Path(__file__).parents[1] / "fixtures"
pytestmark = pytest.mark.xdist_group("later")


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    folder = tmp_path_factory.mktemp("salt")
    (folder / "parameters.yaml").write_text(SALT_YAML)
    (folder / "document.yaml").write_bytes(b"style: client\r\ntitle: Typed on Windows\r\n")
    with without_pages():
        run_here("release", folder, "--note", "Built", "--date", "2026-03-02")
    return folder


@pytest.fixture
def copy(released, tmp_path):
    return shutil.copytree(released, tmp_path / "copy")


@pytest.fixture
def corrected(monkeypatch):
    """Multiplies the formula of one value from now on."""

    def correct(name, factor):
        derive = Sheet.derive

        def changed(sheet, variable, formula, *rest, **named):
            derive(sheet, variable, factor * formula if variable.name == name else formula, *rest, **named)

        monkeypatch.setattr(Sheet, "derive", changed)

    return correct


@pytest.fixture
def catalogues(tmp_path, monkeypatch):
    """Edits the built-in tables from now on."""
    folder = shutil.copytree(CATALOGS, tmp_path / "catalogs")
    monkeypatch.setattr(library, "CATALOGS", folder)

    def edit(file, change):
        before = (folder / file).read_text("utf-8")
        assert change(before) != before
        (folder / file).write_text(change(before), "utf-8")
        library.built_in.cache_clear(), library.index.cache_clear()

    yield edit
    library.built_in.cache_clear(), library.index.cache_clear()


def answers(cli, path, *flags):
    status, printed = cli("verify", path, "--json", *flags)
    return status, json.loads(printed)["findings"][-1]


def names(rows):
    return {row["name"] for row in rows}


def test_a1_a_doubled_sag_tension_fails_the_released_machine_and_not_a_new_one(cli, released, corrected):
    corrected("tension.sag_carry", 2)
    assert design(SALT).passed  # with other parts
    status, found = answers(cli, released)
    assert (status, found["intact"]["answer"], found["arithmetic"]["answer"]) == (1, True, True)
    machine = found["machine"]
    assert machine["failing"][0]["name"] == "tension.sag_carry" and machine["failing"][0]["utilisation"] > 1.5
    assert "drive_pulley.shaft" in names(machine["set_again"]) and "tension.sag_carry" not in names(
        machine["set_again"]
    )
    assert "drive_pulley.shaft_diameter" not in names(machine["corrected"])
    lines = cli("verify", released)[1].splitlines()
    assert "THE MACHINE FAILS" in lines[0] and "tension.sag_carry" in lines[2]
    assert "FAILS as it was built: tension.sag_carry" in cli("diff", released / "revisions/A", released)[1]


def test_a2_a_corrected_coupling_is_put_down_to_the_version_and_not_to_the_length(copy, tmp_path):
    later = tmp_path / "later"
    for part in ("calc", "catalogs", "notebooks", "templates"):
        shutil.copytree(DATA / part, later / part)
    formula = later / "calc/beltcalc/drive/coupling.py"
    formula.write_text(formula.read_text("utf-8").replace("K_C * M_N", "20 * K_C * M_N"), "utf-8")
    (copy / "parameters.yaml").write_text(SALT_YAML.replace("40 m", "40.1 m"))

    def beltcalc(*arguments):
        command, paths = [sys.executable, "-m", "beltcalc", *arguments], {"PYTHONPATH": str(later / "calc")}
        return subprocess.run(command, env=os.environ | paths, capture_output=True, text=True, check=True).stdout

    changes = json.loads(beltcalc("diff", copy / "revisions/A", copy, "--json"))
    causes = {row["name"]: row["causes"] for part in ("values", "components") for row in changes[part]}
    assert causes["coupling"] == causes["coupling.required_torque"] == ["version"]
    assert causes["resistance.main"] == ["route.length"] and names(changes["as_built"]) == {"coupling.torque"}
    beltcalc("build", copy, "--format", "html")
    page = words_of((copy / "build/dossier.html").read_text("utf-8")).partition("Changed components")
    assert "Torque of the coupling" in page[0].partition("fails these checks as it was released.")[2]
    assert "2 beltcalc" in page[0] and re.search(r"Coupling: from .*? kN·m 2 Belt", page[2])  # the second input


def test_a3_a_table_that_gains_or_renames_a_column_or_loses_its_part_is_still_answered(cli, released, catalogues):
    stored = json.loads((released / "revisions/A/results.json").read_bytes())["values"]
    motor = stored["motor.model"]["value"]
    catalogues("couplings.csv", lambda text: text.replace("\n", ",7\n").replace(",7\n", ",mass [kg]\n", 1))
    catalogues("gear_units.csv", lambda text: text.replace("RCV", "Gone"))
    catalogues("motors.csv", lambda text: text.replace(motor, "Another"))
    catalogues("belts.csv", lambda text: text.replace("plies", "layers", 1))
    status, found = answers(cli, released)
    assert (status, found["machine"]["reproduced"]) == (0, True)


def test_a3_a_source_may_change_its_key(cli, released, catalogues, monkeypatch):
    monkeypatch.setitem(sources.SOURCES, "makers", sources.SOURCES["motors"])
    monkeypatch.delitem(sources.SOURCES, "motors")
    catalogues("index.toml", lambda text: text.replace('source = "motors"', 'source = "makers"'))
    assert answers(cli, released)[0] == answers(cli, FIXTURES / "format-1")[0] == 0


def test_a_corrected_table_of_factors_is_a_corrected_rule(cli, released, catalogues):
    catalogues("service_factors.csv", lambda text: text.replace("16,1.1", "16,1.09"))
    status, printed = cli("verify", released)
    assert status == 1 and "the machine still passes, with" in printed and "idlers.service_factor" in printed


def test_a4_a_deleted_check_is_said(cli, released, monkeypatch):
    check = Sheet.check
    monkeypatch.setattr(
        Sheet, "check", lambda sheet, name, *a, **k: name == "coupling.bore" or check(sheet, name, *a, **k)
    )
    status, found = answers(cli, released)
    assert (status, names(found["machine"]["gone_checks"])) == (1, {"coupling.bore"})
    assert "1 check no longer made" in cli("verify", released)[1]


def test_a4_a_revision_that_was_copied_under_another_letter_is_said(cli, copy):
    shutil.copytree(copy / "revisions/A", copy / "revisions/B")
    shutil.copytree(copy / "revisions/A", copy / "as sent")
    assert answers(cli, copy)[1]["intact"]["faults"] == ["the folder is named B, and holds revision A"]
    assert answers(cli, copy / "as sent")[0] == 0


def test_a5_a_renamed_intermediate_is_harmless(cli, released, monkeypatch):
    # A compiled formula holds the names that it was compiled with. A later version starts with none.
    slot = Expression.quick
    monkeypatch.setattr(Expression, "quick", property(lambda _term: None, lambda term, _new: slot.__set__(term, None)))
    for attribute in ("name", "key"):
        monkeypatch.setattr(trough.h_t, attribute, "idlers.depth")
        monkeypatch.setattr(coupling.COUPLING.M_req, attribute, "coupling.needed_torque")
    assert "idlers.trough_depth" not in design(SALT)
    assert "intact and reproduced" in cli("verify", released)[1]


def test_a_changed_default_or_rule_of_thumb_is_no_difference(cli, released, monkeypatch):
    assume, estimate = Sheet.assume, Sheet.estimate
    monkeypatch.setattr(
        Sheet, "assume", lambda s, v, value, *a, **k: assume(s, v, 2.5 if v is coupling.K_C else value, *a, **k)
    )
    monkeypatch.setattr(
        Sheet, "estimate", lambda s, v, rule, *a: estimate(s, v, 2 * rule if v.name.endswith("y.mass") else rule, *a)
    )
    status, found = answers(cli, released)
    assert status == 0 and names(found["machine"]["assumed_again"]) >= {"coupling.service_factor", "tail_pulley.mass"}


def git(folder, *arguments):
    settings = ["-c", "core.autocrlf=true", "-c", "user.name=Author", "-c", "user.email=author@example.org"]
    subprocess.run(["git", *settings, *map(str, arguments)], cwd=folder, check=True, capture_output=True)


@pytest.mark.parametrize("standing", ["", "* text=auto eol=lf\n", "* text\n"])
def test_a6_a_revision_passes_through_git_unchanged(copy, tmp_path, standing):
    (copy / ".gitattributes").write_text(standing)
    (copy / ".gitignore").write_text("build/\nrevisions/.*\n")
    for command in (["init"], ["add", "."], ["commit", "-m", "x"], ["clone", copy, tmp_path / "clone"]):
        git(copy, *command)
    assert tree(tmp_path / "clone/revisions/A") == tree(copy / "revisions/A")


@pytest.mark.parametrize("ending", [b"\r\n", b"\n"])
def test_a6_line_ends_that_were_converted_all_the_same_alter_nothing(cli, copy, no_kernel, ending):
    for name, content in tree(copy / "revisions/A").items():
        if not name.endswith(".pdf"):
            (copy / "revisions/A" / name).write_bytes(content.replace(b"\r\n", b"\n").replace(b"\n", ending))
    assert cli("verify", copy)[0] == cli("check", copy, "--as-built", "A")[0] == 0
    assert cli("build", copy, "--format", "html")[0] == 0


def test_a7_the_litter_of_other_programs_alters_nothing(cli, copy):
    litter = ["._dossier.pdf", ".ipynb_checkpoints/calculation-checkpoint.ipynb", "inputs/.DS_Store", "Thumbs.db"]
    for name in (*litter, "__MACOSX/tables/x", "~$components.csv", "dossier.pdf:Zone.Identifier"):
        (path := copy / "revisions/A" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(b"x")
    assert cli("verify", copy)[0] == 0


def test_a_calculation_that_fails_outright_hides_neither_of_the_first_answers(cli, released, monkeypatch):
    monkeypatch.setattr(idlers, "_sizes", lambda sheet: {}["a column"])
    status, found = answers(cli, released)
    assert (status, *(found[each]["answer"] for each in ("intact", "arithmetic", "machine"))) == (1, True, True, None)


def test_a_missing_kernel_hides_neither_of_the_first_answers(cli, project, monkeypatch, no_pages):
    run_here("release", folder := project("beam"), "--note", "x", "--trust")
    monkeypatch.setitem(sys.modules, "beltcalc.pipeline.kernel.process", None)
    status, found = answers(cli, folder, "--trust")
    assert (status, found["arithmetic"]["formulas"], found["machine"]["answer"]) == (1, 8, None)


def test_an_altered_value_is_named_by_the_arithmetic_too(cli, copy):
    record = json.loads((path := copy / "revisions/A/results.json").read_bytes())
    record["values"]["power.pulley"]["value"] *= 1.0001
    record["checks"][0]["passed"] = False
    path.write_text(json.dumps(record))
    faults = " ".join(answers(cli, copy)[1]["arithmetic"]["faults"])
    assert all(each in faults for each in ("power.pulley: stored", "is said to fail", "the status is 'pass'"))


@pytest.mark.parametrize("name", [*CONVEYORS, *VARIED, *range(24)])
def test_any_design_holds_its_own_arithmetic_and_is_reproduced_on_its_own_parts(name):
    results = varied(name) if isinstance(name, str) else design(ordinary(name, undulating=name % 2))
    record = json.loads(json.dumps(results.to_dict()))
    assert arithmetic_of(record).faults == []
    again = as_released(Kept(record, {})).results
    assert failing(again) == failing(results) and names(again.checks) >= names(results.checks)
    assert [name for name, entry in record["values"].items() if entry.get("givable") and name in again
            and not same(entry, again.values[name])] == []  # fmt: skip
    assert not [name for name, entry in again.values.items() if entry["origin"] == "selected" and entry.get("givable")]


class TestAsBuilt:
    def tried(self, cli, released, *settings):
        status, printed = cli("check", released, "--as-built", "A", "--json", *(f"--set={each}" for each in settings))
        return status, json.loads(printed)

    def test_more_capacity_fails_on_the_same_parts(self, cli, released):
        status, record = self.tried(cli, released, "duty.capacity=900 t/h")
        built = json.loads((released / "revisions/A/results.json").read_bytes())
        assert status == 1 and cli("check", released, "--set=duty.capacity=900 t/h")[0] == 0
        assert {"belt.capacity", "motor.power"} <= {check["name"] for check in record["checks"] if not check["passed"]}
        for name in ("belt.width", "belt.type", "motor.model", "gear_unit.ratio", "drive_pulley.shaft_diameter"):
            assert record["values"][name]["value"] == built["values"][name]["value"]
        assert "With the take-up set again" in json.dumps(record["open_items"])

    def test_less_of_another_material_passes(self, cli, released):
        status, record = self.tried(cli, released, "duty.capacity=200 t/h", "material.name=Lignite")
        assert (status, record["values"]["material.density"]["value"]) == (0, 640)

    def test_a_part_that_the_brief_changes_is_replaced_and_that_is_said(self, cli, released):
        record = self.tried(cli, released, "motor.power=15 kW")[1]
        assert record["values"]["motor.power"]["value"] == 15 and "motor.power" in names(record["open_items"])

    def test_a_part_that_was_bought_to_a_specification_is_held_to_it(self, cli):
        folder = FIXTURES / "format-1-conveyor"
        record = self.tried(cli, folder, "duty.capacity=1600 t/h")[1]
        assert "gear_unit.torque" in {check["name"] for check in record["checks"] if not check["passed"]}

    def test_an_unknown_or_altered_revision_is_refused(self, cli, copy):
        assert cli("check", copy, "--as-built", "Q") == (2, "error: --as-built: 'Q' is no revision: give one of A\n")
        (copy / "revisions/A/components.csv").write_text("")
        assert "components.csv was altered" in cli("check", copy, "--as-built", "A")[1]


def test_the_conveyor_that_version_1_0_0_released_goes_slack_in_its_dip(cli):
    status, found = answers(cli, FIXTURES / "format-1-conveyor")
    assert (status, found["version"], found["intact"]["answer"], found["arithmetic"]["answer"]) == (
        1,
        "1.0.0",
        True,
        True,
    )
    worst, *others = found["machine"]["failing"]
    assert worst["name"] == "tension.sag_transient" and worst["capacity"] < 0
    assert names(others) >= {"brake.torque", "backstop.torque"} and not found["machine"]["gone_checks"]
    assert "tension.sag_transient" in cli("verify", FIXTURES / "format-1-conveyor")[1].splitlines()[2]


def test_that_conveyors_project_still_builds_and_says_what_became_of_the_machine(cli, tmp_path, no_kernel):
    folder = shutil.copytree(FIXTURES / "format-1-conveyor", tmp_path / "project")
    status, printed = cli("build", folder, "--format", "html")
    page = words_of((folder / "build/dossier.html").read_text("utf-8"))
    assert status == 0 and "text/dip.md, line 7: falls.tension.peak_force" in printed
    assert "as it was released. Sag out of steady running" in page
    assert re.search(r"and stops the belt in [\d.]+ s", page) and re.search(r"The standing load is [\d.]+ kN", page)
    assert tree(folder / "revisions") == tree(FIXTURES / "format-1-conveyor/revisions")
