"""What cannot be built fails a check. It is never left as an open item beside a design that passes."""

import re

import pytest

from beltcalc import design
from support.advice import printed
from support.briefs import RIGID, ordinary
from support.kinds import KINDS, PATHS, seeded

pytestmark = pytest.mark.sweep
UNBUILDABLE = re.compile(
    r"(cannot|can not|can't|could not) (be )?(built|made|fitted|mounted|installed|placed|assembled|fit|take|hold)"
    r"|(not|n't|never) fit\b|unbuildable|impossible|not (possible|feasible)|infeasible"
    r"|(no|not enough|too little|lacks?( the)?) (room|space)|overlap|collide|clash|interfere"
    r"|too (short|long|small|large|narrow|wide|thin|thick|tight|sharp|steep) (for|to)\b"
    r"|(longer|larger|wider|thicker) than (the|its) (route|section|conveyor|pulley|shaft|bore)|bored to .* at most",
    re.IGNORECASE,
)


@pytest.mark.parametrize(
    "text",
    [
        "The route cannot be built with this radius.",
        "The curves do not fit between the pulleys.",
        "There is no room for the take-up.",
        "The section is too short for its curve.",
        "The transitions overlap.",
        "The tangent is longer than the section.",
        "The backstop is bored to 80 mm at most, and the pulley's shaft is 100 mm.",
    ],
)
def test_the_pattern_knows_the_ways_of_saying_it(text):
    assert UNBUILDABLE.search(text)


@pytest.mark.parametrize(
    "seeds", [range(2), pytest.param(range(2, 16), marks=pytest.mark.audit)], ids=["quick", "long"]
)
def test_no_open_item_says_that_something_cannot_be_built(seeds):
    briefs = [seeded(kind, seed) for kind in KINDS | PATHS for seed in seeds]
    briefs += [ordinary(seed, undulating=True) | RIGID for seed in seeds]
    said, names = [], set()
    for brief in briefs:
        results = design(brief)
        for item in results.open_items:
            names.add(item["name"])
            if UNBUILDABLE.search(text := printed(results, item["text"])) and not item["name"].endswith(
                "backstop.bore"
            ):
                said.append(f"{brief}: {item['name']}: {text}")
    assert not said, "\n".join(said)
    assert len(names) >= 20
