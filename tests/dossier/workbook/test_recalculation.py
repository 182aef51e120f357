"""LibreOffice works each workbook anew, as it is written and with inputs typed over, against beltcalc's own run."""

import random
from functools import cache

import pytest

from beltcalc.conveyor.as_built import machine_of
from beltcalc.dossier.workbook.workings import of_record
from beltcalc.dossier.workbook.writer import write_xlsx
from beltcalc.errors import InputError
from beltcalc.machine import all_held
from beltcalc.sheet import PARAMETERS, Given
from support.briefs import CONVEYORS
from support.office import needs_office
from support.printed import dossier_of
from support.workbooks import AGAIN, Read, designed, recalculated, unflagged_faults

pytestmark = [needs_office, pytest.mark.sweep]

SWITCH = "take_up.set_again"
LOADS = ("duty.capacity", "goods.mass", "resistance.effective_pull")
OVERFULL = "gravel-drive"  # a tenth more leaves it no flooded case, so it gets less
ORDINARY = {
    "length": ("starter", {"route.length": 46}),
    "friction": ("starter", {"resistance.friction": 0.025}),
    "density": ("starter", {"material.density": 1200}),
    "lift": ("overland", {"route.sections.2.lift": 31.5}),
    "set again": ("starter", {"duty.capacity": 480, SWITCH: "yes"}),
}
BEYOND = {
    "another row": ("starter", {"duty.hours_per_day": 24}, "idlers.service_factor", "another row of the table"),
    "a rise": ("starter", {"route.lift": 5}, "route.slope", "another case or formula"),
    "a part": ("starter", {"motor.power": 7.5}, "motor.power", "Typed over"),
    "a word": ("starter", {"drive.take_up": "gravity"}, "drive.take_up", "Typed over"),
    "a cover": ("starter", {"belt.top_cover": 9}, "belt.top_cover", "Typed over"),
    "another starter": ("overland", {"drive.start_factor": 1.7}, "drive.start_factor", "Typed over"),
    "a formula": ("starter", {"material.line_mass": 40}, "material.line_mass", "Typed over"),
    "a utilisation": ("starter", {"check_motor.power": 0.5}, "check_motor.power", "Typed over"),
    "out of range": ("starter", {"duty.capacity": -5}, "duty.capacity", "Not an allowed value"),
    "no number": ("starter", {"route.length": "long"}, "route.length", "Not an allowed value"),
}
ORDERED = {name for each in all_held("ordered") for name in each.values}  # which keep their model
SEEDED = [(name, seed) for name in ("starter", "salt-plant", "course-project") for seed in range(2)]


@cache
def workbook(name):
    return designed(name).workbook()


def reloaded(name):
    values = designed(name).record["values"]
    load = next(each for each in LOADS if values.get(each, {}).get("origin") == "given")
    return {load: values[load]["value"] * (0.95 if name == OVERFULL else 1.1)}


def at_random(name, seed):
    chance, design = random.Random(f"{name} {seed}"), designed(name)
    values = design.record["values"]
    inputs = [
        key
        for key, cell in design.workings.cells.items()
        if cell.role == "input" and key in PARAMETERS and key not in ORDERED and isinstance(values[key]["value"], float)
    ]
    changes = {key: values[key]["value"] * chance.uniform(0.85, 1.15) for key in chance.sample(inputs, 3)}
    return changes | {SWITCH: "yes"} if seed % 2 and SWITCH in workbook(name) else changes


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    changed = {("load", name): (name, reloaded(name)) for name in CONVEYORS}
    changed |= ORDINARY | {key: (key[0], at_random(*key)) for key in SEEDED}
    files = {name: workbook(name).content for name in CONVEYORS}
    files |= {key: workbook(name).given(designed(name).record, typed) for key, (name, typed) in changed.items()}
    files |= {key: workbook(name).typed(typed) for key, (name, typed, _row, _state) in BEYOND.items()}
    shown = next(key for key, each in workbook("starter").formulas.items() if key[0] == 1 and each == "duty_capacity")
    files |= {"first sheet": workbook("starter").typed({shown: 900})}
    results = designed("starter").results
    unfollowed = Read(write_xlsx(dossier_of(results), of_record(results.to_dict()), lambda key: ""))
    abroad = designed("starter").workbook(language="fr", units="us")
    files |= {"unfollowed": unfollowed.typed({"duty.capacity": 451})}
    files |= {"abroad": abroad.given(designed("starter").record, ABROAD | {SWITCH: "oui"})}
    return recalculated(files, tmp_path_factory.mktemp("workbooks"))


ABROAD = {"duty.capacity": 470, "duty.temperature": 25, "route.length": 42}


def checked(name, changes):
    return designed(name).checked({key: each for key, each in changes.items() if key != SWITCH}, SWITCH in changes)


def verdict_of(record):
    return "The design passes." if record["status"] == "pass" else "The design fails."


@pytest.mark.parametrize("name", CONVEYORS)
def test_an_example_reads_as_its_results_both_before_and_after_it_is_recalculated(books, name):
    record = designed(name).record
    for book in (workbook(name), books[name]):
        assert not any(book.state(each) for each in record["values"])
        assert unflagged_faults(book, record, suffix="") == []
        assert book.verdict == verdict_of(record)


@pytest.mark.parametrize("name", [each for each in CONVEYORS if each not in ("mine-overland", "upgrade")])  # waves
def test_under_another_load_an_example_is_what_check_finds_with_the_same_parts(books, name):
    book, record = books["load", name], checked(name, reloaded(name))
    assert (book.flagged, unflagged_faults(book, record), book.verdict) == ([], [], verdict_of(record))
    assert book["power.required"] != pytest.approx(workbook(name)["power.required"], rel=1e-3)


@pytest.mark.parametrize("change", ORDINARY)
def test_an_ordinary_change_is_followed_through_the_loop(books, change):
    book, record = books[change], checked(*ORDINARY[change])
    assert (book.flagged, unflagged_faults(book, record), book.verdict) == ([], [], verdict_of(record))
    before = workbook(ORDINARY[change][0])
    read = [step["name"] for step in record["steps"] if step["kind"] == "rating" and "tension.point" in step["name"]]
    assert any(book[name] != pytest.approx(before[name], rel=1e-4) for name in read)


def test_the_take_up_keeps_its_tension_unless_it_is_set_again(books):
    held, again, tension = books["load", "starter"], books["set again"], workbook("starter")["take_up.tension"]
    assert held["take_up.tension"] == pytest.approx(tension) and held.result("tension.sag_carry") == "fails"
    assert again["take_up.tension"] > 1.02 * tension and again.result("tension.sag_carry") == "passes"


def test_the_waves_say_that_they_are_out_of_date_while_the_rigid_belt_follows(books):
    book = books["load", "mine-overland"]
    assert book.verdict == AGAIN and book.result("dynamics.slip") == "unknown"
    assert all("waves" in book.state(each) for each in ("dynamics.peak_tension", "drive_pulley.peak_load"))
    assert not any(book.state(each) for each in ("tension.least", "stopping.time", "drive_pulley.cyclic_load"))
    assert unflagged_faults(book, checked("mine-overland", reloaded("mine-overland"))) == []


@pytest.mark.parametrize("change", BEYOND)
def test_what_no_formula_can_follow_says_so_in_its_row_and_in_the_verdict(books, change):
    _name, _typed, row, state = BEYOND[change]
    assert state in books[change].state(row)
    assert books[change].verdict == AGAIN and books[change].result("tension.slip") != "passes"


@pytest.mark.parametrize(("name", "seed"), SEEDED)
def test_after_any_change_a_cell_is_right_or_says_that_it_is_out_of_date(books, name, seed):
    book = books[name, seed]
    try:
        record = checked(name, at_random(name, seed))
    except InputError:
        assert book.verdict == AGAIN
    else:
        assert unflagged_faults(book, record) == []
        assert book.verdict == (AGAIN if book.flagged else verdict_of(record))


def test_most_random_changes_are_followed_in_full(books):
    assert sum(books[key].verdict != AGAIN for key in SEEDED) >= len(SEEDED) / 2


def test_in_french_and_in_us_units_it_follows_alike(books):
    book = books["abroad"]
    assert (book.unit("route.length"), book.unit("duty.temperature")) == ("ft", "°F")
    assert book["duty.temperature"] == pytest.approx(77)
    assert book.verdict == "Le dimensionnement n’est pas conforme."
    assert not book.state("tension.least") and not book.state("check_coupling.bore")
    assert unflagged_faults(book, checked("starter", ABROAD | {SWITCH: "oui"})) == []


def test_a_design_that_is_not_followed_is_out_of_date_after_any_change(books):
    book = books["unfollowed"]
    assert book.verdict == AGAIN and book.state("tension.least") and book.result("tension.slip") == "unknown"


def test_typing_over_a_result_on_the_first_sheet_never_reads_as_passing(books):
    assert books["first sheet"].verdict == AGAIN


@pytest.mark.parametrize("name", CONVEYORS)
def test_no_input_is_one_for_which_check_would_let_another_part_go(name):
    design = designed(name)
    held = machine_of(design.record, design.given, set_again=True).given.keys()
    for key, cell in design.workings.cells.items():
        if cell.role == "input" and key in PARAMETERS and key not in ORDERED:
            brief = design.given | {key: Given(design.record["values"][key]["value"] + 1)}
            assert held <= machine_of(design.record, brief, set_again=True).given.keys(), key
