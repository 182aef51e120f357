"""A plant's standard as the section `standard` of its brief."""

import json
import re
from collections.abc import Iterator, Mapping

from beltcalc.disk import write_file
from beltcalc.errors import InputError, Problem
from beltcalc.pipeline.job import Job
from beltcalc.project.blocks import rewritten
from beltcalc.project.brief import STANDARD
from beltcalc.project.files import PARAMETERS, must_stay_inside, read_file
from beltcalc.project.values.tree import Node, normal_key
from beltcalc.studies.settings import Settings, as_text


def _quoted(text: str) -> str:
    return text if re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9 ./*^_-]*", text) else json.dumps(text, ensure_ascii=False)


def as_yaml(standard: Mapping[str, Settings]) -> str:
    """A line for each section of each conveyor."""
    lines = [f"{STANDARD}:"]
    for conveyor, settings in standard.items():
        sections: dict[str, list[str]] = {}
        for name, text in as_text(settings).items():
            section, _dot, rest = name.partition(".")
            sections.setdefault(section, []).append(f"{rest}: {_quoted(text)}")
        lines += [f"  {json.dumps(conveyor, ensure_ascii=False)}:"] if sections else []
        lines += [f"    {section}: {{{', '.join(values)}}}" for section, values in sections.items()]
    return "\n".join(lines) + "\n" if lines[1:] else ""


def values_in(node: Node, name: str = "") -> Iterator[tuple[str, Node]]:
    """Those of one conveyor, by their dotted names."""
    if isinstance(node.content, dict) and not ("." in name and "value" in node.content):
        for key, child in node.content.items():
            yield from values_in(child, f"{name}.{normal_key(key)}".lstrip("."))
    else:
        yield name, node


def keep(job: Job, standard: Mapping[str, Settings]) -> None:
    """In place of any that the brief has."""
    must_stay_inside(path := job.folder / PARAMETERS, job.folder)
    if (read_file(path) if path.exists() else b"") != job.files[PARAMETERS]:
        raise InputError(Problem("has changed meanwhile, and is left as it is: run this again", file=str(path)))
    write_file(path.resolve(), rewritten(job.files[PARAMETERS], str(path), [STANDARD], as_yaml(standard)))
