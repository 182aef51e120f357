"""`design` writes its record only when that is first read."""

import pytest

from beltcalc import design
from beltcalc.pipeline import direct
from support.briefs import SALT


def test_a_reading_that_is_interrupted_leaves_the_record_as_it_would_have_been(monkeypatch):
    def interrupted(sheet):
        raise KeyboardInterrupt

    brief = SALT | {"goods.mass": "4 kg"}  # which is not used, and so is an open item
    results = design(brief)
    with monkeypatch.context() as patch:
        patch.setattr(direct, "record_of", interrupted)
        with pytest.raises(KeyboardInterrupt):
            results.to_dict()
    assert results.open_items and results.to_dict() == design(brief).to_dict()
