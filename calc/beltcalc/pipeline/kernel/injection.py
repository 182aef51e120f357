"""Puts a job's parameters into its notebook, the built-in one or the project's own, and runs it."""

import difflib
import json
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from beltcalc import resources
from beltcalc.catalog import Catalog
from beltcalc.errors import InputError, Problem
from beltcalc.pipeline import direct
from beltcalc.pipeline.job import Job
from beltcalc.pipeline.own import host
from beltcalc.project.brief import nested
from beltcalc.project.files import CARRIED, NOTEBOOK, PARAMETERS
from beltcalc.project.notebook import spells
from beltcalc.project.values.number import Marks, split
from beltcalc.project.values.quantity import read_flag
from beltcalc.project.values.tree import Node, normal_key, read_yaml, take_marks
from beltcalc.record.results import Record, dump, load

Ran = tuple[bytes, bytes]  # the results, and the executed notebook


def in_kernel(
    job: Job,
    kernel: Any,
    meanwhile: Callable[[], None] = lambda: None,
    held: tuple[Record, Mapping[str, Any]] | None = None,
) -> Ran:
    """`meanwhile` is called when there is only the kernel to wait for.

    `held` is a design that the notebook is to take as it is, with the inputs of the notebook's own steps.
    """
    if held:
        (kernel.scratch / host.DESIGN).write_bytes(dump(held[0]))
        return _run(job, kernel, nested(held[1]))
    if not job.is_a_conveyor:
        return _own_notebook(job, kernel)
    brief, catalog = direct.validated(job)
    direct.settle(brief, Catalog(catalog.own), rigid=True)  # refuses an impossible design, with its file and line
    parameters = nested(brief.passed_on())
    if brief.order:
        (kernel.scratch / CARRIED).write_bytes(job.files[CARRIED])
    if catalog.own:
        _write(kernel.scratch / host.TABLES, catalog.files(catalog.own))
        parameters |= {} if job.has_own_notebook else {"tables_folder": host.TABLES}
    try:
        results, executed = _run(job, kernel, parameters, meanwhile)
    except InputError as error:
        raise InputError(map(brief.locate, error.problems)) from None
    # A name that the notebook spells out may be needed only by other designs.
    spelt = [name for name in brief.added if spells(job.files[NOTEBOOK], name)]
    if brief.added and (unknown := brief.unknown([*_declared(results), *spelt])):
        raise InputError(unknown)
    return results, executed


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    folder.mkdir()
    for name, content in files.items():
        (folder / name).write_bytes(content)


def _run(job: Job, kernel: Any, parameters: Mapping[str, Any], meanwhile: Callable[[], None] = lambda: None) -> Ran:
    from beltcalc.pipeline.kernel.notebook_file import read_notebook
    from beltcalc.pipeline.kernel.papermill_run import execute

    if job.has_own_notebook:
        name, content = job.notebook_name, job.files[NOTEBOOK]
        (kernel.scratch / host.GIVEN).write_text(json.dumps(list(parameters)), "utf-8")
    else:
        name, content = resources.NOTEBOOK.name, resources.NOTEBOOK.read_bytes()
    meanwhile()
    return execute(read_notebook(content, name, parameters), name, parameters, kernel, job.timeout)


def _declared(results: bytes) -> list[str]:
    record = load(results, f"the results of {NOTEBOOK}")
    is_own = not record["about"]
    return [*record["parameters"], *(name for name, entry in record["values"].items() if is_own or entry.get("added"))]


def _own_notebook(job: Job, kernel: Any) -> Ran:
    """Only the notebook knows its names, so it gets the values as text and validates them itself."""
    from beltcalc.pipeline.kernel.notebook_file import defaults_of

    file, problems = job.prefix + PARAMETERS, list[Problem]()
    root = read_yaml(job.files[PARAMETERS], file, problems) if job.files[PARAMETERS].strip() else Node({})
    entries, marks = take_marks(root if root.content else Node({}), file, problems)
    values: dict[str, Node] = {}
    for name, node in _flattened(Node(entries), ""):
        if values.setdefault(name, node) is not node:
            message = f"is given twice, on lines {values[name].line} and {node.line}: keep one"
            problems.append(Problem(message, name, file, node.line))
    for setting in job.settings:
        name, _equals, value = setting.partition("=")
        values[normal_key(name)] = Node(value)
    parameters: dict[str, Any] = {"decimal_mark": marks.declared} if marks.declared else {}
    defaults = defaults_of(job.files[NOTEBOOK], job.notebook_name)
    spelt = {name.lower(): name for name in defaults} | {name: name for name in defaults}
    for name, node in values.items():
        section, _dot, rest = name.partition(".")
        try:
            if rest:
                parameters.setdefault(section, {})[rest] = node.plain()
            elif name in spelt and sum(each.lower() == name for each in defaults) == 1:
                parameters[spelt[name]] = _like(defaults[spelt[name]], node, marks)
            else:
                raise InputError(
                    "is a value without a section: write it as `section: {name: value}`, or give it a default, under "
                    "a name that differs from the others by more than case, in the cell with the tag `parameters`"
                )
        except InputError as error:
            problems += [replace(each, name=name, file=file, line=node.line) for each in error.problems]
    try:
        if problems:
            raise InputError(problems)
        results, executed = _run(job, kernel, parameters)
        record, declared = load(results, f"the results of {NOTEBOOK}"), _declared(results)
        unknown = [name for name, node in values.items() if "." in name and node.content != "auto"]
        if unknown := [name for name in unknown if name not in record["parameters"]]:
            raise InputError(Problem(_not_declared(name, declared), name) for name in unknown)
    except InputError as error:
        raise InputError(
            each if each.file else replace(each, file=file, line=values.get(each.name, Node("")).line)
            for each in error.problems
        ) from None
    return results, executed


def _not_declared(name: str, declared: list[str]) -> str:
    if name in declared:
        return f"does not reach the sheet, since {NOTEBOOK} replaces its section: tag that cell `parameters`"
    near = difflib.get_close_matches(name, declared, 1, 0.72)
    advice = f"did you mean {near[0]}?" if near else "correct the name, or declare it there"
    return f"is no variable of {NOTEBOOK}: {advice}"


def _like(default: Any, node: Node, marks: Marks) -> Any:
    """A plain parameter of papermill's kind, as the type that its default has."""
    if not isinstance(node.content, str) or isinstance(default, list | tuple | dict):
        raise InputError("takes one number, word, or yes or no: set anything else in the notebook")
    if isinstance(default, bool):
        return read_flag(node.content)
    if not isinstance(default, int | float):
        return node.content
    number, rest = split(node.content, marks)
    if rest:
        raise InputError(f"is a plain number in the notebook: leave out '{rest}', and give it in the notebook's unit")
    return int(number) if isinstance(default, int) and number == int(number) else number


def _flattened(node: Node, name: str) -> Iterator[tuple[str, Node]]:
    if isinstance(node.content, dict) and not ("." in name and "value" in node.content):
        for part, child in node.content.items():
            yield from _flattened(child, f"{name}.{normal_key(part)}".lstrip("."))
    else:
        yield name, node
