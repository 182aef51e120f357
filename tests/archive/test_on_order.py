"""From revision A on, parts are on order: what holds them, what says that they are not held, and what is accepted."""

import datetime
import json
import re
import shutil
from pathlib import Path

import pytest

from beltcalc import InputError, design
from support.briefs import RIGID, SALT, open_items, plain
from support.printed import pages_of, words_of
from support.shortcuts import run_here, without_kernel, without_pages

BRIEF = plain(600, 1600, 120, 18) | RIGID | {"drive.starter": "soft-starter", "drive.start_factor": 1.3}
QUOTE = {
    "motor.power": "75 kW", "motor.speed": "1480 rpm", "drive.start_factor": 1.6,
    "gear_unit.model": "Supplier's size 7", "gear_unit.torque": "16 kN*m", "gear_unit.ratio": 12.5,
}  # fmt: skip
STEEL = ("drive_pulley.shaft_diameter", "tail_pulley.bearing", "take_up.counterweight", "drive.wrap", "belt.type")
pytestmark = pytest.mark.xdist_group("order")


def write(folder, brief):
    (folder / "parameters.yaml").write_text(json.dumps(brief, indent=1))
    return folder


def record(folder, letter):
    return json.loads((folder / "revisions" / letter / "results.json").read_bytes())


def steel(of):
    return {name: of["values"][name]["value"] for name in STEEL}


def page_of(cli, folder, *options):
    status, printed = cli("build", folder, "--format", "html", *options)
    return status, printed, words_of((folder / "build/dossier.html").read_text("utf-8"))


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    folder = write(tmp_path_factory.mktemp("order"), BRIEF)
    (folder / "document.yaml").write_text("style: client\n")
    with without_pages(), without_kernel():
        run_here("release", folder, "--note", "For order", "--date", "2026-03-02")
    return folder


@pytest.fixture
def folder(first, tmp_path):
    return shutil.copytree(first, tmp_path / "copy")


@pytest.fixture
def quick(no_kernel, no_pages):
    pass


def test_l1_a_quote_that_would_change_the_steel_says_so(cli, folder, quick):
    status, printed = cli("release", write(folder, BRIEF | QUOTE), "--note", "Quoted")
    assert status == 0 and steel(record(folder, "B")) != steel(record(folder, "A"))
    assert "these parts differ from revision A's" in printed and "take_up" in printed
    assert re.search("FAILS .*tension.slip", printed) and "add `as_built: A`" in printed


def test_l1_held_the_same_quote_fails_on_the_steel_that_is_on_order(cli, folder, quick):
    write(folder, BRIEF | QUOTE | {"as_built": "A"})
    status, printed = cli("release", folder, "--note", "Quoted", "--allow-failing")
    second = record(folder, "B")
    assert status == 1 and steel(second) == steel(record(folder, "A")) and "these parts differ" not in printed
    assert "tension.slip" in {check["name"] for check in second["checks"] if not check["passed"]}
    assert second["values"]["motor.power"]["value"] == 75 and second["values"]["belt.type"]["revision"] == "A"


def test_the_page_of_changes_is_short_and_in_words(cli, folder, no_kernel):
    write(folder, BRIEF | QUOTE | {"duty.capacity": {"value": "1500 t/h", "because": "A second crusher"}})
    assert cli("build", folder)[0] == 1
    pages = pages_of(folder / "build/dossier.pdf")
    start = next(at for at, page in enumerate(pages) if "Changed inputs" in page)
    text = " ".join(pages[start : start + 3]).partition("Changed inputs")[2].partition("2 Design basis")
    assert text[1] and text[0].count("A second crusher") == 1 and "duty.capacity" not in text[0]
    assert "Belt width: from" in text[0] and "are not held" in " ".join(pages[start - 1 : start + 1])


def test_a_revision_that_holds_another_is_complete_without_it(cli, folder, tmp_path, no_pages):
    write(folder, BRIEF | {"as_built": "a", "duty.capacity": "500 t/h", "take_up": "auto", "take_up.travel": "3 m"})
    assert cli("release", folder, "--note", "Less")[0] == 0
    alone = shutil.move(folder / "revisions/B", tmp_path / "B")
    shutil.rmtree(folder)
    assert cli("verify", alone)[0] == 0
    status, printed = cli("check", tmp_path / "B/inputs", "--json")
    assert (status, printed.encode()) == (0, (tmp_path / "B/results.json").read_bytes())


@pytest.mark.audit
def test_every_command_holds(cli, folder, tmp_path, quick):
    more = ("--set", "duty.capacity=900 t/h")
    assert cli("check", folder, *more)[0] == 0
    assert cli("build", folder, "--format", "html,xlsx", "--as-built", "A", *more)[0] == 1
    write(folder, BRIEF | {"duty.capacity": "900 t/h"})
    assert cli("release", folder, "--note", "More", "--as-built", "A")[0] == 1
    write(folder, BRIEF | {"as_built": "A"})
    assert cli("check", folder, *more)[0] == 1 and cli("check", folder, *more, "--set", "as_built=auto")[0] == 0
    assert "1 of 2 designs pass" in cli("explore", folder, "--vary", "duty.capacity=550;900 t/h")[1]
    assert "belt.width" not in cli("diff", folder / "revisions/A", folder)[1]
    (tmp_path / "list.csv").write_text("Tag,Capacity (t/h)\nCV-1,550\nCV-2,900\n")
    status, printed = cli("batch", folder, tmp_path / "list.csv", "--format", "html", "--jobs", "1")
    assert status == 1 and printed.count("FAILS") == 1


def test_the_dossier_tells_held_values_from_given_ones(cli, folder, no_kernel):
    _status, _printed, page = page_of(cli, write(folder, BRIEF | {"as_built": "A", "motor.power": "75 kW"}))
    given = page.rpartition("Values that the brief gives")[0].rpartition("Values that the brief gives")[2]
    assert "motor.power" in given and "belt.type" not in given and "as in revision A" in page
    assert "Rated power of the motor: from 55 kW to 75 kW" in page and "the order is amended" in page


@pytest.mark.parametrize(
    ("letter", "said"), [("C", "line 2: as_built: 'C' is no revision: give one of A"), ("../x", "is no revision")]
)
def test_a_revision_that_is_not_there_is_refused(cli, folder, letter, said):
    status, printed = cli("check", write(folder, {"as_built": letter} | BRIEF))
    assert status == 2 and said in printed


def test_an_altered_revision_is_not_held(cli, folder):
    (folder / "revisions/A/results.json").write_text("{}")
    status, printed = cli("check", write(folder, BRIEF | {"as_built": "A"}))
    assert status == 2 and "was altered after its release" in printed


def test_what_an_earlier_version_did_not_record_has_not_changed(cli):
    printed = cli("check", Path(__file__).parents[1] / "fixtures/format-1", "--as-built", "A")[1]
    assert "The parts are those of revision A.\n" in printed


class TestDates:
    def test_l6_a_year_whose_digits_changed_places_is_refused(self, cli, folder):
        status, printed = cli("release", folder, "--note", "x", "--date", f"{datetime.date.today().year + 36}-03-09")
        assert status == 2 and "correct the year" in printed and not (folder / "revisions/B").exists()

    def test_a_date_ahead_is_questioned_and_holds_up_no_later_release(self, cli, folder, quick):
        ahead = datetime.date.today() + datetime.timedelta(days=400)
        assert "which is after today" in cli("release", folder, "--note", "x", "--date", ahead)[1]
        status, printed = cli("release", folder, "--note", "y")
        assert status == 0 and "which was dated ahead" in printed
        assert cli("release", folder, "--note", "z", "--date", "2026-03-01")[0] == 2


def acceptance(item, **more):
    return {"accepted": [{"item": item, "by": "The checker", "date": "2026-04-01", "because": "Quoted, <b>"} | more]}


class TestAccepting:
    def test_l4_a_measured_density_within_the_tables_range_is_no_item(self):
        measured = {"material.density": {"value": "1200 kg/m^3", "because": "Measured on site"}}
        assert open_items(design(SALT | measured)) == open_items(design(SALT))

    def test_any_item_can_be_accepted_and_is_then_not_counted(self):
        brief = BRIEF | {"resistance.friction": 0.014, "drive.efficiency": 0.99}
        before = open_items(design(brief))
        assert len({kind for kind, _name in before}) > 1
        for _kind, name in before:
            assert open_items(design(brief | acceptance(name))) == {each for each in before if each[1] != name}

    def test_it_is_registered_and_lapses_with_its_values(self, cli, folder, quick):
        assert "cannot lapse until it is released" in cli("check", write(folder, BRIEF | acceptance("gear_unit")))[1]
        assert "warning" not in cli("release", folder, "--note", "Accepted")[1]
        _status, printed, page = page_of(cli, folder, "--set", "idlers.return_pitch=3 m", "--set", "duty.altitude=9 m")
        assert "The checker 1 April 2026 Quoted, <b>" in page and "lapse" not in printed
        _status, printed, page = page_of(cli, folder, "--set", "duty.capacity=620 t/h")
        assert "Register of accepted items" not in page and "Its acceptance by The checker has lapsed" in page
        code = printed.partition("`code: ")[2].partition("`")[0]
        renewed = BRIEF | {"duty.capacity": "620 t/h"} | acceptance("gear_unit", code=code)
        assert "Register of accepted items" in page_of(cli, write(folder, renewed))[2]

    def test_a_lapse_outlasts_a_release(self, cli, folder, quick):
        cli("release", write(folder, BRIEF | acceptance("gear_unit")), "--note", "Accepted")
        cli("release", write(folder, BRIEF | acceptance("gear_unit") | {"duty.capacity": "620 t/h"}), "--note", "More")
        assert "has lapsed" in cli("check", folder)[1] and cli("verify", folder)[0] == 0

    def test_a_failed_check_cannot_be_accepted(self, cli, folder):
        status, printed = cli("check", write(folder, BRIEF | {"motor.power": "30 kW"} | acceptance("motor.power")))
        assert status == 1 and "'motor.power' is a failed check, which cannot be accepted" in printed

    def test_an_item_that_is_not_open_is_said_with_those_that_are(self, cli, folder):
        status, printed = cli("check", write(folder, BRIEF | acceptance("gearbox")))
        assert status == 0 and "'gearbox' is no open item: remove it, or give one of gear_unit" in printed

    @pytest.mark.parametrize(
        ("entries", "said"),
        [
            ([{"item": "gear_unit", "by": "x", "date": "2026-04-01"}], "accepted.1.because: missing"),
            (acceptance("gear_unit", date="1 April")["accepted"], "accepted.1.date: '1 April' is not a date"),
            (2 * acceptance("gear_unit")["accepted"], "accepted.2.item: 'gear_unit' is accepted twice"),
        ],
    )
    def test_it_needs_who_when_and_why(self, entries, said):
        with pytest.raises(InputError, match=said):
            design(BRIEF | {"accepted": entries})
