"""A plant's standard as the section `standard` of its brief."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping

from beltcalc.disk import write_file
from beltcalc.errors import InputError, Problem
from beltcalc.pipeline import direct
from beltcalc.pipeline.job import Job
from beltcalc.project.blocks import rewritten
from beltcalc.project.brief import STANDARD
from beltcalc.project.files import PARAMETERS, must_stay_inside, read_file
from beltcalc.project.values.tree import Node, normal_key
from beltcalc.studies.settings import Settings, as_text


def _quoted(value: object) -> str:
    if isinstance(value, str) and re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9 ./*^_-]*", value):
        return value
    return json.dumps(value, ensure_ascii=False)


def as_nodes(settings: Settings) -> list[tuple[str, Node]]:
    return [(name, Node(text)) for name, text in as_text(settings).items()]


def as_yaml(standard: Mapping[str, Iterable[tuple[str, Node]]]) -> str:
    """A line for each section of each conveyor."""
    lines = [f"{STANDARD}:"]
    for conveyor, values in standard.items():
        sections: dict[str, list[str]] = {}
        for name, node in values:
            section, _dot, rest = name.partition(".")
            sections.setdefault(section, []).append(f"{rest}: {_quoted(node.plain())}")
        lines += [f"  {json.dumps(conveyor, ensure_ascii=False)}:"] if sections else []
        lines += [f"    {section}: {{{', '.join(own)}}}" for section, own in sections.items()]
    return "\n".join(lines) + "\n" if lines[1:] else ""


def values_in(node: Node, name: str = "") -> Iterator[tuple[str, Node]]:
    """Those of one conveyor, by their dotted names."""
    if isinstance(node.content, dict) and not ("." in name and "value" in node.content):
        for key, child in node.content.items():
            yield from values_in(child, f"{name}.{normal_key(key)}".lstrip("."))
    else:
        yield name, node


def keep(job: Job, chosen: Mapping[str, Settings]) -> list[str]:
    """A conveyor for which nothing is chosen now keeps its entry. Returns the names whose entries are replaced."""
    before = {name: list(values_in(node)) for name, node in direct.validated(job, whole=False)[0].standard.items()}
    standard = before | {name: as_nodes(settings) for name, settings in chosen.items() if settings}
    must_stay_inside(path := job.folder / PARAMETERS, job.folder)
    if (read_file(path) if path.exists() else b"") != job.files[PARAMETERS]:
        raise InputError(Problem("has changed meanwhile, and is left as it is: run this again", file=str(path)))
    write_file(path.resolve(), rewritten(job.files[PARAMETERS], str(path), [STANDARD], as_yaml(standard)))
    return [name for name in before if as_yaml({name: before[name]}) != as_yaml({name: standard[name]})]
