"""A standard that is kept in the brief."""

import pytest

from support.briefs import SALT_YAML

TABLE = "name,duty.capacity [t/h],belt.width [mm]\nA,300,\nB,320,\n"
KEPT = 'standard:\n  "A":\n    belt: {width: 1400 mm}\n  "Gone":\n    belt: {width: 500 mm}\n'


@pytest.fixture
def run(cli, project):
    def checked(table, kept, *flags):
        folder = project(files={"parameters.yaml": SALT_YAML + kept, "list.csv": table})
        status, printed = cli("batch", folder, folder / "list.csv", "--check", "--jobs", "1", *flags)
        return status, printed, (folder / "parameters.yaml").read_text()

    return checked


def test_only_the_entries_that_are_chosen_anew_are_replaced(run):
    _status, printed, brief = run(TABLE, KEPT, "--standardise", "--keep")
    assert "in place of its entries for A\n" in printed and "1400 mm" not in brief
    assert '"Gone":\n    belt: {width: 500 mm}' in brief


def test_nothing_is_kept_while_a_row_is_refused(run):
    status, printed, brief = run(TABLE + "C,8OO,\n", KEPT, "--standardise", "--keep")
    assert status == 2 and "is not kept" in printed and brief == SALT_YAML + KEPT


def test_a_conveyor_that_fails_for_its_standard_is_named(run):
    status, printed, _brief = run(TABLE, "standard: {A: {motor: {power: 0.75 kW}}}\n")
    assert status == 1 and printed.count("standardise again") == 1 and "A fails with" in printed


def test_a_fault_in_the_standard_is_the_briefs(run):
    status, printed, _brief = run(TABLE, "standard: {A: {belt: {widht: 1 m}}}\n")
    assert status == 2 and "parameters.yaml" in printed and "list.csv, row" not in printed
