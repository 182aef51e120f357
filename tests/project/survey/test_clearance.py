"""A survey that has the ground's levels beside the belt's."""

import math

import pytest
from pytest import approx

from beltcalc import design
from support.briefs import RIGID, failing, open_items

BRIEF = RIGID | {"duty.capacity": "400 t/h", "material.name": "Gypsum, broken", "route.survey": "survey.csv"}


@pytest.fixture
def surveyed(tmp_path, monkeypatch):
    def designed(rows, **given):
        lines = ["chainage [m],belt level [m],ground level [m]", *(",".join(map(str, row)) for row in rows)]
        (tmp_path / "survey.csv").write_text("\n".join(lines))
        monkeypatch.chdir(tmp_path)
        return design(BRIEF | given)

    return designed


def test_the_lowest_place_is_checked_against_what_is_required(surveyed):
    rows = [(0, 102, 100), (40, 104, 102.8), (70, 105.5, ""), (100, 107, 101)]
    results = surveyed(rows)
    assert (results["route.least_clearance"], results["route.least_clearance_at"]) == approx((1.2, math.hypot(40, 2)))
    assert not failing(results) and ("unused", "route.survey") not in open_items(results)
    assert failing(surveyed(rows, **{"route.clearance": "1.5 m"})) == {"route.clearance"}


def test_a_convex_curve_cuts_into_it(surveyed):
    results = surveyed([(0, 100, 95), (150, 115, 114), (300, 100, 95)], **{"route.sections.1.radius": "200 m"})
    depth = 200 * (1 / math.cos(math.atan(0.1)) - 1)
    assert results["route.least_clearance"] == approx(1 - depth, abs=0.005) and "route.clearance" in failing(results)


def test_without_ground_levels_it_is_an_open_item(surveyed):
    results = surveyed([(0, 100, ""), (100, 105, "")], **{"route.clearance": "1 m"})
    assert ("not-checked", "route.clearance") in open_items(results)


def test_a_point_that_only_the_curve_makes_the_lowest_is_found(surveyed):
    rows = [(0, 101, 100.2), (195, 140, 139.1), (200, 141, 138), (205, 141, 140.1), (400, 141, 140.2)]
    results = surveyed(rows, **{"route.sections.1.radius": "400 m"})
    drop = (400 * math.tan(math.atan(0.2) / 2) - 5) ** 2 / 800
    assert results["route.least_clearance"] == approx(0.9 - drop, abs=0.01)


def test_a_ground_level_that_cannot_be_read_is_an_open_item(surveyed):
    results = surveyed([(0, 101, 100), (50, 103, "104.5 (rock)"), (100, 105, "-"), (150, 107, 100)])
    assert ("not-checked", "route.survey_unread") in open_items(results) and results["route.survey_unread"] == "3"
