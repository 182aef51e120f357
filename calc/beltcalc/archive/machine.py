"""Whether the machine that was released passes under today's rules."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from beltcalc.archive.stored import Stored
from beltcalc.dossier.language import Printer
from beltcalc.pipeline.as_built import Kept, as_released, redesigned
from beltcalc.pipeline.check import extended, results_for
from beltcalc.pipeline.job import Job
from beltcalc.project.files import NOTEBOOK
from beltcalc.project.notebook import extends_the_conveyor
from beltcalc.record.additions import added_parameters
from beltcalc.record.difference import same
from beltcalc.record.names import present_name
from beltcalc.record.results import Record
from beltcalc.sheet.units import unit

Row = dict[str, Any]


@dataclass
class Machine:
    """docs/formats.md specifies each list."""

    passes: bool
    failing: list[Row]
    now_passing: list[Row]
    new_checks: list[Row]
    gone_checks: list[Row]
    corrected: list[Row]
    set_again: list[Row] | None = None
    assumed_again: list[Row] = field(default_factory=list)
    lost_tables: list[str] = field(default_factory=list)

    @property
    def reproduced(self) -> bool:
        newly_failing = [check for check in self.failing if check["then"] != "failed"]
        return not (newly_failing or self.now_passing or self.gone_checks or self.corrected)


def machine_of(stored: Stored, then: Record) -> Machine:
    kept = Kept(then, stored.tables)
    if NOTEBOOK in stored.inputs and not (kept.is_a_conveyor and extends_the_conveyor(stored.inputs[NOTEBOOK])):
        with _unpacked(stored) as job:
            return _compared(then, results_for(job).to_dict())
    tried = as_released(kept)
    with _unpacked(stored) as job:
        now = extended(tried.results, job, added_parameters(then)).to_dict()
        again = tried.set_again and extended(tried.set_again, job, added_parameters(then)).to_dict()
    machine = _compared(then, now)
    if machine.new_checks:  # a part that is given has checks which a chosen one needs not, and those are not new
        own = {check["name"] for check in _checks_when_chosen(kept) or now["checks"]}
        machine.new_checks = [check for check in machine.new_checks if check["name"] in own]
    if again:
        machine.set_again = [_check(check, again, then) for check in again["checks"] if not check["passed"]]
    for name, base in tried.assumed_again.items():
        entry = now["values"][name]
        today = base if isinstance(base, str | bool) else unit(entry["unit"]).from_base(base)
        machine.assumed_again.append({"name": name, "then": entry["value"], "now": today, "unit": entry["unit"]})
    machine.lost_tables = tried.lost_tables
    return machine


def _checks_when_chosen(kept: Kept) -> list[Row]:
    try:
        return redesigned(kept).checks
    except Exception:  # what could be chosen today is beside the question
        return []


@contextmanager
def _unpacked(stored: Stored) -> Iterator[Job]:
    # So that a notebook cannot write into the revision. Windows may hold a folder for a while after its last use.
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        for name, content in stored.inputs.items() if NOTEBOOK in stored.inputs else ():
            if (path := Path(folder, name)).resolve().is_relative_to(Path(folder).resolve()):
                path.parent.mkdir(parents=True, exist_ok=True)
                path.write_bytes(content)
        yield Job(Path(folder), stored.inputs, trusted=True, notebook=NOTEBOOK)


def _verdicts(record: Record) -> dict[str, Row]:
    return {present_name(f"check:{check['name']}").removeprefix("check:"): check for check in record["checks"]}


def _check(check: Row, record: Record, then: Record) -> Row:
    before = _verdicts(then).get(check["name"])
    return {key: check[key] for key in ("name", "utilisation", "demand", "capacity", "unit")} | {
        "title": Printer(record).show(check["title"]),
        "then": before and ("passed" if before["passed"] else "failed"),
    }


def _public(record: Record) -> list[str]:
    """The parameters and the key results. A notebook of one's own declares every value that it has."""
    key = {each["var"] for each in record["about"].get("key_results", ())}
    return [name for name, entry in record["values"].items() if entry.get("givable") or name in key or not key]


def _compared(then: Record, now: Record) -> Machine:
    checks = [(_check(check, now, then), check["passed"]) for check in now["checks"]]
    worst_first = sorted(checks, key=lambda pair: -pair[0]["utilisation"])
    made = {check["name"] for check in now["checks"]}
    corrected = []
    for name in _public(then):
        old, new = then["values"][name], now["values"].get(present_name(name))
        if new is not None and not same(old, new):
            corrected.append({"name": name, "then": old["value"], "now": new["value"], "unit": new["unit"]})
    return Machine(
        passes=now["status"] == "pass",
        failing=[check for check, passed in worst_first if not passed],
        now_passing=[check for check, passed in checks if passed and check["then"] == "failed"],
        new_checks=[check for check, passed in checks if passed and check["then"] is None],
        gone_checks=[_check(check, then, then) for name, check in _verdicts(then).items() if name not in made],
        corrected=corrected,
    )
