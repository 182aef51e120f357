"""Runs a notebook through papermill. Whatever goes wrong becomes an error that names the cell."""

import json
import keyword
import logging
import re
import sys
from collections.abc import Mapping, Sequence
from typing import Any

import papermill
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import from_dict
from papermill.exceptions import PapermillExecutionError

from beltcalc import __version__
from beltcalc.dossier.cells.options import cell_options
from beltcalc.errors import BuildError, InputError, Problem, shorten
from beltcalc.pipeline.kernel.notebook_file import has_a_sheet
from beltcalc.pipeline.kernel.places import note_places
from beltcalc.pipeline.kernel.process import Kernel
from beltcalc.pipeline.own.host import RESULTS
from beltcalc.record.results import dump, empty_record, load

for _name in ("papermill", "papermill.translators"):
    logging.getLogger(_name).setLevel(logging.CRITICAL)


def execute(
    notebook: Any, file: str, parameters: Mapping[str, Any], kernel: Kernel, timeout: int
) -> tuple[bytes, bytes]:
    """The results that the notebook wrote, and the executed notebook."""
    # papermill writes each top-level name into the notebook as code.
    if bad := [name for name in parameters if not name.isidentifier() or keyword.iskeyword(name)]:
        raise InputError(f"{shorten(bad[0])} cannot be the name of a parameter: use letters, digits and underscores")
    results, is_checked = kernel.scratch / RESULTS, has_a_sheet(notebook)
    started: list[Any] = []
    # An earlier run's parameters would override the defaults. The options are comments, but hide a cell's magic.
    numbers = {cell.id: number for number, cell in enumerate(notebook.cells, 1)}
    notebook.cells = [cell for cell in notebook.cells if "injected-parameters" not in cell.metadata.get("tags", ())]
    sources = {cell.id: cell.source for cell in notebook.cells}
    for cell in notebook.cells:
        if cell.cell_type == "code":
            options, cell.source = cell_options(cell.source)
            if options.get("eval") == "false" and not is_checked:
                cell.source = ""

    def on_cell_start(cell: Any, cell_index: int) -> None:
        if cell.cell_type == "code":
            started.append(cell)

    def failure(what: str, traceback: Sequence[str] = ()) -> BuildError:
        if not started:
            return BuildError(f"the kernel did not start ({what}; {kernel.last_words()}): run `beltcalc doctor`")
        line = re.search(r"(?m)^-+> *[0-9]+ (.*)", re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(traceback)))
        code = line[1] if line else started[-1].source.strip().partition("\n")[0]
        return BuildError(
            f"{file}, cell {numbers.get(started[-1].id, 'of parameters')} ({shorten(code.strip())}): {what}"
        )

    def on_cell_executed(cell: Any, cell_index: int, execute_reply: Any) -> None:
        """papermill counts an exit as success, and nbclient goes on after an error in a cell with a certain tag."""
        reply = execute_reply["content"]
        if reply.get("ename") == "SystemExit" or any(each["source"] == "ask_exit" for each in reply.get("payload", ())):
            raise failure("the notebook exits here, before its end")
        if reply.get("ename") in ("InputError", "DesignError"):
            raise InputError(_problem(line) for line in reply["evalue"].splitlines())
        if reply["status"] != "ok" and "raises-exception" in cell.metadata.get("tags", ()) and not is_checked:
            said = {"output_type": "stream", "name": "stdout", "text": f"{reply['ename']}: {reply['evalue']}\n"}
            cell.outputs = [from_dict(said) if each.output_type == "error" else each for each in cell.outputs]  # type: ignore[no-untyped-call]
        elif reply["status"] != "ok":
            advice = f"; install it with `{sys.executable} -m pip install`" * (
                reply.get("ename") == "ModuleNotFoundError"
            )
            raise failure(
                f"{reply.get('ename', 'error')}: {reply.get('evalue', '')}{advice}", reply.get("traceback", ())
            )

    clients: list[Any] = []
    make_client = kernel.manager.client
    kernel.manager.client = lambda **options: clients.append(make_client(**options)) or clients[-1]  # type: ignore[method-assign, func-returns-value]
    try:
        executed = papermill.execute_notebook(
            notebook,
            None,
            {**parameters, "results_file": str(results)},
            kernel_name="python3",
            language="python",
            progress_bar=False,
            execution_timeout=timeout,
            km=kernel.manager,
            on_cell_start=on_cell_start,
            on_cell_executed=on_cell_executed,
            iopub_timeout=30,
        )
    except PapermillExecutionError as error:
        raise failure(f"{error.ename}: {error.evalue}") from None
    except CellTimeoutError:
        raise failure(f"it did not finish within {timeout} s: mend it, or raise --timeout") from None
    except DeadKernelError:
        raise failure("the kernel died") from None
    except RuntimeError as error:
        raise failure(str(error)) from None
    finally:
        for client in clients:  # nbclient leaves the client of a borrowed kernel open
            client.stop_channels()
    sheets = note_places(executed, numbers)
    if not results.is_file() and sheets.numbers:
        call = "calculation.finish" if any("Calculation(" in each for each in sources.values()) else "sheet.save"
        raise failure(f"the notebook ends here without having written its results: call {call}(results_file)")
    for cell in executed.cells:
        cell.source = sources.get(cell.id, cell.source)
    content = results.read_bytes() if results.is_file() else dump(empty_record(__version__))
    if sheets.lost:
        record = load(content, f"the results of {file}")
        said = f"cell {sheets.lost}: a check fails on a Sheet that is not the saved one, and so is not in the results"
        if record["about"]:
            raise BuildError(f"{file}, {said}: move it below the cell that sets `calculation`")
        content = dump(record | {"warnings": [*record.get("warnings", ()), f"{said}: use one sheet"]})
    return content, _portable(executed)


def _problem(line: str) -> Problem:
    match = re.fullmatch(r"([\w.]+): (.*)", line)
    return Problem(match[2], match[1]) if match else Problem(line)


def _portable(notebook: Any) -> bytes:
    """The executed notebook without this machine's paths, so that it runs again anywhere."""
    notebook.metadata.pop("papermill", None)
    for cell in notebook.cells:
        if "injected-parameters" in cell.metadata.get("tags", ()):
            cell.source = re.sub(r"(?m)^results_file = .*$", 'results_file = "results.json"', cell.source)
    return json.dumps(notebook, indent=1, ensure_ascii=False).encode()
