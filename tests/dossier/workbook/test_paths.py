"""Each kind of belt path in the workbook, and as a stored machine."""

import json

import pytest

from support.kinds import PATHS, seeded
from support.office import needs_office
from support.workbooks import designed, recalculated, unflagged_faults

pytestmark = pytest.mark.sweep


@needs_office
@pytest.mark.parametrize("seed", [1, pytest.param(3, marks=pytest.mark.audit)])
def test_the_workbook_follows_another_load(seed, tmp_path):
    designs = {kind: designed((kind, seed)) for kind in PATHS}
    loads = {
        kind: {"duty.capacity": each.record["values"]["duty.capacity"]["value"] * 0.97}
        for kind, each in designs.items()
    }
    books = recalculated(
        {kind: each.workbook().given(each.record, loads[kind]) for kind, each in designs.items()}, tmp_path
    )
    for kind, book in books.items():
        assert unflagged_faults(book, designs[kind].checked(loads[kind], False)) == [], kind
        assert not any(book.state(name) for name in ("power.governing", "starting.peak_tension", "tension.least")), kind


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.audit) for seed in (1, 2, 3))])
@pytest.mark.parametrize("kind", PATHS)
def test_a_release_is_reproduced_and_holds_its_parts(cli, project, no_kernel, no_pages, kind, seed):
    brief = seeded(kind, seed) | ({"study.dynamics": True} if seed % 2 else {})
    folder = project(files={"parameters.yaml": json.dumps(brief)})
    assert cli("release", folder, "--note", "For the order")[0] == 0
    status, printed = cli("verify", folder)
    assert status == 0 and "intact and reproduced" in printed
    assert cli("check", folder, "--as-built", "A")[0] == 0
    more = f"duty.capacity={2 * float(brief['duty.capacity'].split()[0])} t/h"
    assert cli("check", folder, "--as-built", "A", "--set", more)[0] == 1
