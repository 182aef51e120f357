"""Reads a notebook, and refuses one in which papermill or nbclient would drop a value or a cell in silence."""

import ast
import json
import re
import warnings
from collections.abc import Collection, Iterator
from typing import Any

import nbformat

from beltcalc.errors import InputError, Problem, shorten
from beltcalc.project.files import LARGEST_FILE, decode


def _parsed(content: bytes, file: str) -> Any:
    try:
        with warnings.catch_warnings(action="ignore"):
            notebook = nbformat.reads(decode(content, file, LARGEST_FILE), as_version=4)  # type: ignore[no-untyped-call]
            notebook = nbformat.from_dict(json.loads(json.dumps(nbformat.v4.upgrade(notebook))))  # type: ignore[no-untyped-call]
            for cell in notebook.cells:
                if cell.cell_type == "code":  # the outputs of an earlier run must never pass for this one's
                    cell.outputs, cell.execution_count = [], None
            nbformat.validate(notebook)
    except (ValueError, KeyError, AttributeError, TypeError, RecursionError, nbformat.ValidationError) as error:
        raise InputError(
            Problem(f"is not a Jupyter notebook ({shorten(error)}): save it again from Jupyter", file=file)
        ) from None
    return notebook


def has_a_sheet(notebook: Any) -> bool:
    code = (cell.source for cell in notebook.cells if cell.cell_type == "code")
    text = "\n".join(code)
    return bool(re.search(r"(?m)^\s*(from|import)\s.*\bbeltcalc\b", text) and re.search("Sheet|Calculation", text))


def read_notebook(content: bytes, file: str, given: Collection[str] = ()) -> Any:
    """`given` are the names that will be put into it."""
    notebook, problems = _parsed(content, file), []
    language, is_checked = notebook.metadata.get("kernelspec", {}).get("language", "python"), has_a_sheet(notebook)
    if not str(language).lower().startswith("python"):
        problems.append(f"is written in {shorten(language)}: only a Python notebook can be run")
    is_tagged = any("parameters" in cell.metadata.get("tags", ()) for cell in notebook.cells)
    for number, cell in enumerate(notebook.cells, 1):
        if cell.cell_type == "code" and not is_tagged:  # papermill then puts its values before the first cell
            problems += [
                f"cell {number} sets `{name}`, and so undoes what the brief gives: tag that cell `parameters`"
                for name, value in _assignments(cell.source)
                if name in given and isinstance(value, ast.Dict)
            ][:1]
        tags = cell.metadata.get("tags", ()) if cell.cell_type == "code" else ()
        if "skip-execution" in tags and is_checked:
            problems.append(f"cell {number} is tagged skip-execution, which would drop its checks: remove the tag")
        problems += [
            f"cell {number} gives `{name}` defaults, which papermill replaces all at once: make it "
            f"`{name} = {{}}`, and put them in parameters.yaml or in sheet.assume"
            for name, value in (_assignments(cell.source) if "parameters" in tags else ())
            if isinstance(value, ast.Dict) and value.keys and (is_checked or name in given)
        ]
    if problems:
        raise InputError(Problem(message, file=file) for message in problems)
    return notebook


def defaults_of(content: bytes, file: str) -> dict[str, Any]:
    """The literal values that the cell with the tag `parameters` sets."""
    cells = [cell for cell in _parsed(content, file).cells if "parameters" in cell.metadata.get("tags", ())]
    found = {}
    for name, value in _assignments(cells[0].source) if cells else ():
        try:
            found[name] = ast.literal_eval(value)
        except (ValueError, TypeError):
            continue
    return {name: each for name, each in found.items() if name != "results_file" and each != {}}


def _assignments(source: str) -> Iterator[tuple[str, ast.expr]]:
    try:
        statements = ast.parse(source).body
    except (SyntaxError, ValueError):  # the kernel reports it
        return
    for each in statements:
        match each:
            case (
                ast.Assign(targets=[target, *_], value=value) | ast.AnnAssign(target=target, value=ast.expr() as value)
            ):
                yield ast.unparse(target), value
