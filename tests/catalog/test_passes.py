"""A pass that goes on from an earlier one's stage must end as one that starts from nothing."""

import pytest

import beltcalc
from beltcalc.catalog import DesignSheet
from beltcalc.catalog.passes import Trail
from beltcalc.catalog.selection import EARLY_PASSES, PATIENT_PASSES
from support.briefs import ordinary, seeds


@pytest.mark.parametrize("seed", seeds(24))
def test_a_design_has_the_record_that_it_has_with_every_pass_worked_whole(monkeypatch, seed):
    brief = ordinary(seed, undulating=seed % 3 == 0)
    resumed = beltcalc.design(brief).to_dict()
    monkeypatch.setattr(DesignSheet, "can_be_copied", False)
    assert beltcalc.design(brief).to_dict() == resumed


def after(*stages):
    trail, sheet = Trail(), DesignSheet(guesses={"known": 1})
    trail.follow(sheet)
    for stage in stages:
        stage(sheet)
        trail.note(sheet)
    return trail


def idle(sheet):
    sheet.note("A note.")


@pytest.mark.parametrize(
    ("asking", "guesses", "done"),
    [
        (lambda sheet: sheet.guesses.get("known"), {"known": 1, "other": 2}, 3),
        (lambda sheet: sheet.guesses["known"], {"known": 2}, 1),
        (lambda sheet: sheet.fork().guesses["known"], {"known": 2}, 1),
        (lambda sheet: sheet.guesses.get("other", 2), {"other": 2}, 3),
        (lambda sheet: sheet.guesses.get("other", 2), {"other": 3}, 1),
        (lambda sheet: "other" in sheet.guesses, {"other": None}, 1),
        (lambda sheet: dict(sheet.guesses), {"known": 1}, 1),
        (lambda sheet: sheet.revised.update(other=2), {"known": 1}, 1),
    ],
)
def test_a_stage_is_kept_only_while_all_that_it_asked_has_the_same_answer(asking, guesses, done):
    sheet, count = after(idle, asking, idle).resume(guesses, 1)
    assert (count, len(sheet.steps), sheet.guesses, sheet.passes) == (done, 1 + (done == 3), guesses, 1)


@pytest.mark.parametrize("passes", [EARLY_PASSES, PATIENT_PASSES])
def test_nothing_is_kept_where_the_stages_change_their_ways(passes):
    assert after(idle).resume({"known": 1}, passes) == (None, 0)


def test_a_copy_has_all_that_the_sheet_has_and_shares_no_list_with_it():
    sheet = DesignSheet()
    held = {name: each for name, each in vars(sheet).items() if isinstance(each, list | dict | set)}
    never_changed = {"given", "guesses", "notation", "assumed_before"}
    for name in held.keys() - {"revised", "_scopes"}:
        getattr(held[name], "extend" if isinstance(held[name], list) else "update")({name: 1})
    copy = sheet.copy()
    assert vars(copy) == vars(sheet)
    assert {name for name, each in held.items() if getattr(copy, name) is each} == never_changed
