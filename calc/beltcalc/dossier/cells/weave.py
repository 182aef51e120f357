"""Sets a notebook's passages among the steps, and finds the rank of their headings in the dossier."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from beltcalc.dossier.dossier import Passage
from beltcalc.dossier.manuscript import source
from beltcalc.sheet.text import _

Step = Mapping[str, Any]
_HEADING = re.compile(r"(?m)^ {0,3}(?:(#{1,6})[ \t]+(\S.*?)[ \t#]*|(?:(?<=\n\n)|\A)([^\s|:>-].*)\n(=+|-{3,})[ \t]*)$")
# A note without any of these is printed as typed.
_MARKUP = re.compile(
    r"\$\S[^$]*\$|(?<![\w*)])(\*\*?)[^\s*][^*]*(?<!\s)\1(?![\w*(])|`[^`]+`|\[@|(?<!\w)@(fig|tbl|eq|sec|check)[-:]"
    r"|\]\(|\{\{|\n\n|(?m:^[-*] )"
)


def _headings(passage: Passage) -> list[tuple[int, re.Match[str]]]:
    found = _HEADING.finditer(source.outside_verbatim(passage.text))
    return [(len(each[1]) if each[1] else 1 if each[4][0] == "=" else 2, each) for each in found]


def _opens_with(passage: Passage) -> int:
    """The level of the heading that it starts with, if any."""
    first = _headings(passage)[:1]
    return first[0][0] if first and not passage.text[: first[0][1].start()].strip() else 0


def take_title(passages: list[Passage], steps: Sequence[Step]) -> str:
    """A first heading that outranks all others is the title, unless a sheet has chapters of its own."""
    levels = [level for each in passages for level, _match in _headings(each)]
    if any(step["kind"] == "chapter" for step in steps) or not passages or _opens_with(passages[0]) != 1:
        return ""
    match, text = _headings(passages[0])[0][1], passages[0].text
    title = text[slice(*match.span(2 if match[1] else 3))]
    if 1 in levels[1:] or re.search(r"[$`\[{\\]", title):  # a title page has plain text only
        return ""
    passages[0] = replace(passages[0], text="\n" * match[0].count("\n") + text[match.end() :])
    if not passages[0].text.strip():
        del passages[0]
    return re.sub(r"\*+|^_+|_+$", "", title).strip()


def woven(steps: Sequence[Step], record: Mapping[str, Any], passages: Sequence[Passage], file: str) -> list[Step]:
    """`steps` are the record's, or as many and more. A passage becomes a step with its `top` level of heading."""
    is_own, result = not record["about"], list[Step]()
    design = [] if is_own else [step for step in record["steps"] if not step.get("added")]
    waiting = [(each, _top(list(group), design, record["steps"])) for each, group in _by_place(passages, is_own)]
    count = {False: 0, True: 0}  # of the design's steps so far, and of the notebook's
    headed: set[int] = set()

    def catch_up() -> None:
        while (
            waiting
            and min(waiting[0][0].place[0], len(design)) <= count[False]
            and waiting[0][0].place[1] <= count[True]
        ):
            passage, top = waiting.pop(0)
            is_headed = bool(_headings(passage))
            if is_headed:
                headed.add(count[False])
            result.append({"kind": "passage", "passage": passage, "top": top, "is_headed": is_headed})

    for step in steps:
        if "chapter" in step:  # and so one of the record's
            before = len(result)
            catch_up()
            is_added = is_own or bool(step.get("added"))
            count[is_added] += 1
            if step.get("implied"):  # a heading, which stands above the text that leads up to the steps
                if count[False] not in headed:
                    result.insert(before, step)
                continue
            if is_added and step["kind"] == "note" and _MARKUP.search(step["text"]["id"]):
                step = {"kind": "passage", "passage": _of_a_note(step, f"{file}, a note"), "top": 0}
        result.append(step)
    count = {False: len(design), True: len(record["steps"])}
    catch_up()
    return _with_a_first_chapter(result)


def _of_a_note(step: Step, file: str) -> Passage:
    text, prose = step["text"]["id"].rstrip(), source.outside_verbatim(step["text"]["id"].rstrip())
    for signs in reversed(list(re.finditer(r"(?<=[\w)])\*+(?=[\w(])", prose))):  # as in F*L/4
        text = text[: signs.start()] + "\\*" * len(signs[0]) + text[signs.end() :]
    if "source" in step:
        text = f"{text.removesuffix('.')} [@{step['source']}]" + "." * text.endswith(".")
    return Passage(file, (), text, is_typed=True)


def _by_place(passages: Sequence[Passage], is_own: bool) -> list[tuple[Passage, list[Passage]]]:
    """Each passage, with those whose headings rank with its own."""
    groups = [list(group) for _after, group in groupby(passages, lambda each: is_own or each.place[0])]
    return [(each, group) for group in groups for each in group]


def _top(group: Sequence[Passage], design: Sequence[Step], steps: Sequence[Step]) -> int:
    """The level of Markdown's heading that opens a chapter."""
    highest = min((level for each in group for level, _match in _headings(each)), default=1)
    after = group[0].place[0]
    if not design:
        return 1 if any(step["kind"] == "chapter" for step in steps) else highest
    following = next((step["kind"] for step in design[after:] if step.get("shown", True)), None)
    if following is None or not after:
        return highest
    return 1 if following == "chapter" and highest == 1 else highest - 1


def _with_a_first_chapter(steps: list[Step]) -> list[Step]:
    """Text before any heading gets one. A chapter without a title only holds passages that bring their own."""
    at = next((at for at, step in enumerate(steps) if step.get("shown", True)), None)
    if at is None or (first := steps[at])["kind"] != "passage":
        return steps
    has_chapters = any(
        step["kind"] == "chapter" or any(level == step["top"] for level, _match in _headings(step["passage"]))
        for step in steps
        if step["kind"] in ("chapter", "passage")
    )
    title = {"id": _("Introduction") if has_chapters else _("Calculation")}
    is_headed = first["top"] and _opens_with(first["passage"]) == first["top"]
    return [*steps[:at], {"kind": "chapter", "id": "calculation", "title": "" if is_headed else title}, *steps[at:]]
