"""The limit on a project's running time, against a clock that only the test moves."""

from types import SimpleNamespace

import jinja2
import pytest

from beltcalc import InputError, design
from beltcalc.dossier.language import Printer
from beltcalc.dossier.manuscript import pandoc
from beltcalc.dossier.templating import sandbox
from support.briefs import PULL
from support.printed import html_of, placed, words_of

SMALL = design(PULL)
FILES = placed("The text says {{ 6 * 7 }}.") | {"templates/conclusion.html": "<p>The template says {{ 5 * 5 }}.</p>"}


@pytest.fixture
def slow(monkeypatch):
    """Makes each call of a function take longer than the limit."""
    calls = []
    monkeypatch.setattr(sandbox, "time", SimpleNamespace(thread_time=lambda: 2 * sandbox.LONGEST * len(calls)))

    def make(owner, name):
        work = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *rest, **named: calls.append(name) or work(*rest, **named))
        return calls

    return make


@pytest.mark.parametrize(("owner", "name"), [(jinja2.Environment, "compile"), (pandoc, "read")])
def test_reading_a_long_file_is_not_taken_for_a_loop(slow, owner, name):
    calls = slow(owner, name)
    words = words_of(html_of(SMALL, FILES))
    assert calls and "The text says 42." in words and "The template says 25." in words


def test_a_few_slow_steps_are_stopped(slow):
    slow(Printer, "show")
    with pytest.raises(InputError, match=r"text/a.md, line 2: this runs without end"):
        html_of(SMALL, placed("\n{% for each in range(3) %}{{ each }}{% endfor %}"))
