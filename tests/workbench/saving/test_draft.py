"""Each expected file is written out, so that nothing of the writer judges the writer."""

import random

import pytest
from ruamel.yaml import YAML

from beltcalc import InputError
from beltcalc.project.files import decode
from beltcalc.workbench.saving import brief_edits, document_edits
from beltcalc.workbench.saving.draft import Draft
from beltcalc.workbench.saving.store import ChangedMeanwhileError, replace_file


def give(*arguments):
    return lambda draft: brief_edits.give(draft, *arguments)


def describe(*arguments):
    return lambda draft: document_edits.give(draft, *arguments)


def remove(row):
    return lambda draft: brief_edits.remove_row(draft, row)


def repeat(row):
    return lambda draft: brief_edits.repeat_row(draft, row)


def edited(content, edit):
    edit(draft := Draft(content, "parameters.yaml"))
    return draft.content


WIDTH, NO_WIDTH = give("belt.width", "800 mm"), give("belt.width", "")
ADOPTED = "Adopted from the study of alternatives."
CASES = {
    "the last value of a section that heads comments": (
        "belt:\n  width: 1 m\n  # speed: 2 m/s\nmethod: cema\n",
        NO_WIDTH,
        "belt:\n  # speed: 2 m/s\nmethod: cema\n",
    ),
    "another value than the one adopted": (
        f"belt.width: {{value: 1 m, because: {ADOPTED}}}\n",
        WIDTH,
        "belt.width: {value: 800 mm}\n",
    ),
    "a value, between its comments": (
        "# top\nbelt:   # ours\n  width:   1 m   # why\n# end\n",
        WIDTH,
        "# top\nbelt:   # ours\n  width:   800 mm   # why\n# end\n",
    ),
    "a dotted name": ("Belt . Width: '1 m'", WIDTH, "Belt . Width: 800 mm"),
    "beside a dotted name": (
        "belt.speed: 2 m/s\nmethod: cema\n",
        WIDTH,
        "belt.speed: 2 m/s\nbelt.width: 800 mm\nmethod: cema\n",
    ),
    "dotted and nested at once": (
        "belt.width: 1 m\nbelt:\n  speed: 2 m/s\n",
        WIDTH,
        "belt.width: 800 mm\nbelt:\n  speed: 2 m/s\n",
    ),
    "into a section": (
        "belt:\n    speed: 2 m/s # a\nx: 1\n",
        WIDTH,
        "belt:\n    speed: 2 m/s # a\n    width: 800 mm\nx: 1\n",
    ),
    "a new section, indented alike": ("a:\n    b: 1", WIDTH, "a:\n    b: 1\nbelt:\n    width: 800 mm\n"),
    "an empty file": ("", WIDTH, "belt:\n  width: 800 mm\n"),
    "only comments": ("# none\n", WIDTH, "# none\nbelt:\n  width: 800 mm\n"),
    "before the end mark": ("---\na: 1\n...\n", WIDTH, "---\na: 1\nbelt:\n  width: 800 mm\n...\n"),
    "an empty section": ("belt: # soon\na: 1\n", WIDTH, "belt: # soon\n  width: 800 mm\na: 1\n"),
    "an empty value": ("belt:\n  width: # soon\na: 1\n", WIDTH, "belt:\n  width: 800 mm # soon\na: 1\n"),
    "after a decimal comma in braces": ("belt: {speed: 2,5 m/s}\n", WIDTH, "belt: {speed: 2,5 m/s, width: 800 mm}\n"),
    "over a decimal comma in braces": ("belt: {width: 1,2 m, type: X}\n", WIDTH, "belt: {width: 800 mm, type: X}\n"),
    "a comma into braces": ("belt: {width: 1 m}\n", give("belt.width", "1,2 m"), 'belt: {width: "1,2 m"}\n'),
    "tabs": ("belt:\n\tspeed:\t2 m/s\n", WIDTH, "belt:\n\tspeed:\t2 m/s\n\twidth: 800 mm\n"),
    "a reason is added": (
        "belt.width: 1 m # a\n",
        give("belt.width", "1 m", "Spares: #3"),
        'belt.width: {value: 1 m, because: "Spares: #3"} # a\n',
    ),
    "a reason stays": (
        "belt.width:\n  value: 1 m\n  because: >\n    Long\n    text\na: 1\n",
        WIDTH,
        "belt.width:\n  value: 800 mm\n  because: >\n    Long\n    text\na: 1\n",
    ),
    "a reason is replaced": (
        "belt.width:\n  value: 1 m\n  because: > # a\n    Long\n\na: 1\n",
        give("belt.width", "1 m", "Short"),
        "belt.width:\n  value: 1 m\n  because: Short # a\n\na: 1\n",
    ),
    "a reason is taken away": (
        "belt.width: {value: 1 m, because: X}\n",
        give("belt.width", "1 m", ""),
        "belt.width: {value: 1 m}\n",
    ),
    "let go, with its section": (
        "a: 1\n\nbelt:\n  width: {value: 1 m, because: 'No #1'}\n\nb: 2\n",
        NO_WIDTH,
        "a: 1\n\nb: 2\n",
    ),
    "let go, with its comment": (
        "belt:\n  width: 1 m # a\n  type: X\n",
        NO_WIDTH,
        "belt:\n  # width: 1 m # a\n  type: X\n",
    ),
    "let go, between braces": ("belt: {type: X, width: 1,2 m}\n", NO_WIDTH, "belt: {type: X}\n"),
    "a merged value is overridden": (
        "a: &a {width: 1 m}\nbelt:\n  <<: *a\n  type: X\n",
        WIDTH,
        "a: &a {width: 1 m}\nbelt:\n  <<: *a\n  type: X\n  width: 800 mm\n",
    ),
    "an alias is replaced": ("a: &a 1 m\nbelt.width: *a\n", WIDTH, "a: &a 1 m\nbelt.width: 800 mm\n"),
    "the other measure gives way": (
        "duty:\n  volume_flow: 9 m3/h\n",
        give("duty.capacity", "5 t/h"),
        "duty:\n  capacity: 5 t/h\n",
    ),
    "the slope displaces the lift": (
        "route: {length: 9 m, lift: 1 m}\n",
        give("route.slope", "5°"),
        "route: {length: 9 m, slope: 5°}\n",
    ),
    "a straight route gets a section": (
        "route:\n  length: 9 m\n  lift: 1 m\n",
        give("route.sections.2.length", "5 m"),
        "route:\n  sections:\n    - {length: 9 m, lift: 1 m}\n    - {length: 5 m}\n",
    ),
    "one section is a straight route": (
        "route:\n  sections:\n  - {length: 9 m}\n  - {length: 5 m}\n",
        remove("route.sections.1"),
        "route:\n  length: 5 m\n",
    ),
    "a survey displaces the sections": (
        "route:\n  sections: [{length: 9 m}]\n",
        give("route.survey", "a.csv"),
        "route:\n  survey: a.csv\n",
    ),
    "rows are pasted": (
        "route: {length: 9 m}\n",
        lambda draft: brief_edits.give_all(draft, {f"route.sections.{n}.length": (f"{n} m", None) for n in (2, 3, 4)}),
        "route: {sections: [{length: 9 m}, {length: 2 m}, {length: 3 m}, {length: 4 m}]}\n",
    ),
    "a row is repeated": (
        "feeds:\n- at: 1 m\n# second\n- at: 2 m\n",
        repeat("feeds.1"),
        "feeds:\n- at: 1 m\n- {at: 1 m}\n# second\n- at: 2 m\n",
    ),
    "the first value of a row": (
        "feeds:\n- at: 1 m\n  capacity: 2 t/h\n",
        give("feeds.1.at", ""),
        "feeds:\n- capacity: 2 t/h\n",
    ),
    "an emptied row keeps its place": (
        "feeds:\n- at: 1 m\n- at: 2 m\n",
        give("feeds.1.at", ""),
        "feeds:\n- {}\n- at: 2 m\n",
    ),
    "a row takes its parts along": (
        "drives: [{wrap: 1}, {wrap: 2}, {wrap: 3}]\ndrives.2.motor.power: 2 kW\ndrives.3.motor.power: 3 kW\n",
        remove("drives.2"),
        "drives: [{wrap: 1}, {wrap: 3}]\ndrives.2.motor.power: 3 kW\n",
    ),
    "numbered rows": ("feeds:\n  1: {at: 1 m}\n  2: {at: 2 m}\n", remove("feeds.1"), "feeds:\n  1: {at: 2 m}\n"),
    "a part of a drive": (
        "drives:\n- wrap: 1\n- wrap: 2\n",
        give("drives.2.motor.power", "9 kW"),
        "drives:\n- wrap: 1\n- wrap: 2\n  motor:\n    power: 9 kW\n",
    ),
    "a second author": ("author: A\n", describe("authors.2.name", "B"), "author:\n  - A\n  - B\n"),
    "an author's role": ("authors: [A, B]\n", describe("authors.2.role", "C"), "authors: [A, {name: B, role: C}]\n"),
    "an author less": ("authors: [A, B]\n", describe("authors.1.name", ""), "authors: [B]\n"),
    "lines": ("institution: [A, B]\n", describe("institution", "C\nD"), 'institution: "C\\nD"\n'),
}


@pytest.mark.parametrize("name", CASES)
def test_only_what_is_edited_changes(name):
    before, edit, after = CASES[name]
    assert edited(before.encode(), edit).decode() == after


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("start", "encoding"),
    [("", "utf-8"), ("\ufeff", "utf-8"), ("\ufeff", "utf-16-le"), ("\ufeff", "utf-16-be"), ("", "utf-16-le"),
     ("", "cp1252"), ("# encoding: windows-1250\n", "cp1250")],
)  # fmt: skip
def test_the_encoding_and_the_line_ends_stay(start, encoding, end):
    def saved(text):
        return (start + text).replace("\n", end).encode(encoding)

    before = "# Café\nbelt:\n  type: X\n"
    assert edited(saved(before), give("belt.width", "1 m", "Déjà" if encoding != "cp1250" else "Žluť")) == saved(
        before + f"  width: {{value: 1 m, because: {'Déjà' if encoding != 'cp1250' else 'Žluť'}}}\n"
    )


def test_lines_that_are_not_edited_keep_their_own_ends_and_spelling():
    before = "a: 1\r\n# cafe\u0301\u00a0\nbelt.width: 1 m\r\nb:\u00a02\n\x1a"
    assert edited(before.encode(), WIDTH).decode() == before.replace("1 m", "800 mm")


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
@pytest.mark.parametrize(
    "text",
    ["a: b", "a #b", "null", "~", "- a", "*a", "!a", "[a]", "{{ a }}", "'a\"", "a\\n", "a\u2028b", "a,\tb",
     "%a", "a:", "@a", "1:20", "<script>", "Ã©", "ČSN 🙂", "a\u00a0#", "a\nb: c", "--- a", "? a"],
)  # fmt: skip
def test_any_text_reads_back_as_it_was_typed(text, encoding):
    for before in ("# é\na:\n  b: 1\n", "# é\na: {b: 1}\n"):
        after = edited(before.encode(encoding), lambda draft: draft.put("a.c", text))
        assert YAML(typ="base").load(decode(after, "")) == {"a": {"b": "1", "c": text}}


def test_a_value_that_others_share_is_refused():
    with pytest.raises(InputError, match=r"belt\.width: cannot be changed here without touching other values"):
        edited(b"belt: &a {width: 1 m}\nother: *a\n", WIDTH)


def test_a_file_with_a_name_twice_is_left_for_its_author():
    with pytest.raises(InputError, match="given twice"):
        edited(b"a: 1\na: 2\n", WIDTH)


MIXED = """\
# 1
duty: {capacity: 5 t/h}  # 2
belt.speed: 2 m/s
belt:
    # 3
    width:
        value: 1 m  # 4
        because: |
            Spares.
feeds:
-   at: 1 m  # 5
    capacity: 2 t/h
# 6
- {at: 2 m,  # 7
   capacity: 3 t/h}
motor: {
  power: 3 kW,  # 8
  speed: 960 rpm
}
"""


def flat(data, stem=""):
    if not isinstance(data, dict | list):
        return {stem[1:].removesuffix(".value"): data} if data and not stem.endswith(".because") else {}
    parts = data.items() if isinstance(data, dict) else enumerate(data, 1)
    return {name: text for key, each in parts for name, text in flat(each, f"{stem}.{key}").items()}


@pytest.mark.parametrize("seed", range(6))
def test_any_run_of_edits_keeps_every_comment_and_agrees_with_another_reader(seed):
    chance, draft, wanted = random.Random(seed), Draft(MIXED.encode(), ""), flat(YAML(typ="base").load(MIXED))
    names = [*wanted, "belt.type", "motor.model", "idlers.sag", "method", "feeds.3.at"]
    for step in range(20):
        name, text = chance.choice(names), chance.choice(["", f"{step},5 m"])
        brief_edits.give(draft, name, text, chance.choice([None, "", "Why, then"]))
        wanted = {key: each for key, each in (wanted | {name: text}).items() if each}
        assert flat(YAML(typ="base").load(draft.content.decode())) == wanted, draft.content.decode()
        assert all(f"# {number}".encode() in draft.content for number in range(1, 9)), draft.content.decode()


def test_a_file_is_replaced_only_while_it_is_as_it_was_read(tmp_path):
    (path := tmp_path / "a.yaml").write_bytes(b"theirs")
    path.chmod(0o640)
    for old in (b"mine", None):
        with pytest.raises(ChangedMeanwhileError):
            replace_file(tmp_path, "a.yaml", old, b"new")
    assert path.read_bytes() == b"theirs"
    replace_file(tmp_path, "a.yaml", b"theirs", b"new")
    assert (path.read_bytes(), path.stat().st_mode & 0o777, list(tmp_path.iterdir())) == (b"new", 0o640, [path])


def test_adopting_an_alternative_keeps_the_users_own_reason():
    assert b"(1 m: Spares)" in edited(
        b"belt.width: {value: 1 m, because: Spares}\n", give("belt.width", "2 m", ADOPTED)
    )


@pytest.mark.parametrize("seed", range(30))
def test_cells_that_are_pasted_together_give_the_file_that_each_in_turn_does(seed):
    chance, keys = random.Random(seed), ("length", "lift", "slope")
    shapes = (
        "    - {length: 9 m}  # level\n", "    - length: 9 m\n      lift: 1 m # up\n", "    - {slope: 2°, lift: 1 m}\n",
        "    - {length: {value: 9 m, because: Measured}}\n", "    - length: 9 m\n      lift:\n", "    - {}\n",
    )  # fmt: skip
    text = "route:\n  sections:\n" + "".join(chance.choices(shapes, k=6)) + "belt.width: 1 m\n"
    content = text.replace("\n", chance.choice(["\n", "\r\n"])).encode()
    columns = sorted(chance.sample(keys, chance.randint(1, 3)), key=keys.index)
    cells = {
        f"route.sections.{row}.{key}": chance.choice(["5 m", "5,5 m", "9 m"]) for row in range(1, 7) for key in columns
    }
    together, in_turn = Draft(content, "brief"), Draft(content, "brief")
    brief_edits.give_all(together, {name: (cell, None) for name, cell in cells.items()})
    for name, cell in cells.items():
        brief_edits.give(in_turn, name, cell)
    assert together.outline.texts == in_turn.outline.texts
    assert sorted(together.content) == sorted(in_turn.content)  # but for the order of a row's new keys
