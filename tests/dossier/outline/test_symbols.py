import re
from collections import Counter
from html import unescape

import pytest

from support.briefs import CONVEYORS, VARIED, varied
from support.printed import html_of


def listed(html):
    """Each entry's symbol, meaning and the values that it stands for."""
    for anchors, meaning in re.findall(r'<tr><td>(<span id="sym:.*?)</td><td>(.+?)</td>', html):
        letters = re.sub("<[^>]+>", "", anchors.replace("<sub>", "_"))
        yield unescape(letters), meaning, re.findall('id="sym:([^"]+)"', anchors)


@pytest.mark.parametrize("name", [*CONVEYORS, *VARIED])
def test_every_printed_symbol_can_be_read_from_one_entry_and_the_indices(name):
    results = varied(name)
    html = html_of(results, detail="full")
    entries, values = list(listed(html)), results.values
    names = [each for _letters, _meaning, names in entries for each in names]
    assert sorted(names) == sorted(set(re.findall('href="#sym:([^"]+)"', html)))
    assert [symbol for symbol, count in Counter(values[each]["symbol"] for each in names).items() if count > 1] == []
    assert len({(letters, meaning) for letters, meaning, _names in entries}) == len(entries)
    table = "".join(re.findall(r'class="table indices.*?</table>', html, re.S))
    indices = {
        re.sub(r"\d+", "1", mark) for cell in re.findall("<tr><td>(.*?)</td>", table) for mark in cell.split(", ")
    }
    for letters, _meaning, names in entries:
        own = letters.partition("_")[2].removesuffix("∗").rstrip(",")
        for each in names:
            subscript = values[each]["symbol"].partition("_")[2]
            marks = filter(None, subscript.removeprefix(own).split(","))
            assert subscript.startswith(own) and {re.sub(r"\d+", "1", mark) for mark in marks} <= indices, each


def test_the_pulleys_share_an_entry():
    html = html_of(varied("starter"))
    (entry,) = [each for each in listed(html) if "tail_pulley.shear_diameter" in each[2]]
    assert entry[0].endswith("_τ,∗") and entry[2] == ["drive_pulley.shear_diameter", "tail_pulley.shear_diameter"]
    assert "<td>dp</td><td>drive pulley</td>" in html and "pulley" not in entry[1]
