"""What changed between two designs: what their inputs caused, and what the version of beltcalc did."""

from typing import Any

from beltcalc.conveyor.as_built import order_of
from beltcalc.dossier.language import Printer
from beltcalc.errors import InputError
from beltcalc.pipeline import direct
from beltcalc.pipeline.as_built import Kept, as_released, holding, redesigned
from beltcalc.pipeline.job import Job
from beltcalc.project.files import PARAMETERS
from beltcalc.project.revisions import History
from beltcalc.record.accepted import is_acceptance
from beltcalc.record.additions import AddedChecks, design_of
from beltcalc.record.difference import VERSION, agree, difference
from beltcalc.record.parts import changed_parts
from beltcalc.record.results import Record, load
from beltcalc.sheet.units import in_base


def _today(kept: Kept, other: Kept) -> Record | None:
    if not kept.is_a_conveyor:
        return None
    try:
        return redesigned(kept, other.tables).to_dict()
    except Exception:  # whatever this version makes of old inputs, the two records can still be compared
        return None


def changes_between(old: Kept, new: Kept, *, new_is_current: bool = False) -> dict[str, Any]:
    """Where the version has a part in the difference, `as_built` lists the checks that the old machine fails."""
    before, after = _today(old, new), new.record if new_is_current else _today(new, old)
    if before is None or after is None:
        return difference(old.record, new.record)
    one_version = old.record["version"] == new.record["version"] and not agree(after, new.record)
    if one_version and not agree(before, old.record):  # both are an earlier version's, so only their inputs differ
        return difference(old.record, new.record)
    changes = difference(old.record, new.record, (before, after))
    if any(row["name"] == VERSION for row in changes["inputs"]):
        changes["as_built"] = _failing_as_built(old)
    return changes


def changes_since(history: History, record: Record, job: Job) -> dict[str, Any]:
    """From the last revision to the job's design, which this version has just worked."""
    since = history.revisions[-1]["letter"]
    last = Kept(load(history.last_results, f"{job.prefix}revisions/{since}/results.json"), history.last_tables)
    changes = changes_between(last, Kept(record, {}), new_is_current=True) | {"since": since}
    if not (last.is_a_conveyor and record["about"]):
        return changes
    changes["parts"] = _parts(changes, last.record, record)
    if changes["parts"] and record.get("as_built", {}).get("revision") != since and "unknown" not in record["about"]:
        changes["on_its_parts"] = _on_its_parts(last, since, job, record)
    return changes


def _parts(changes: dict[str, Any], old: Record, new: Record) -> list[dict[str, Any]]:
    inputs = [row["name"] for row in changes["inputs"] if not is_acceptance(row["name"])]
    causes = {row["name"]: row["causes"] for row in (*changes["components"], *changes["values"])}
    causes |= {name: [name] for name in inputs}
    rows = changed_parts(*(order_of(design_of(each)).values for each in (old, new)))
    for row in rows:
        own = (
            set(row["values"]).intersection(inputs)
            or {cause for name in row["values"] for cause in causes.get(name, ())}
            or causes.get(row["name"], inputs)
        )
        row["causes"] = [name for name in inputs if name in own]
    return rows


def _on_its_parts(kept: Kept, letter: str, job: Job, record: Record) -> list[dict[str, Any]] | None:
    """The checks that the job's brief fails on a revision's parts, or None if it cannot be worked on them."""
    try:
        brief, catalog = direct.validated(holding(job, kept, letter))
        design = direct.calculate(brief, catalog, "none").to_dict()
    except InputError:
        return None
    added = AddedChecks(record)({name: _in_base(entry) for name, entry in design["values"].items()})
    own = [{"name": e.name, "title": {"id": e.title}, "utilisation": e.utilisation, "passed": e.passed} for e in added]
    return _failing([*design["checks"], *own])


def _in_base(entry: dict[str, Any]) -> Any:
    return entry["value"] if isinstance(entry["value"], str | bool) else in_base(entry)


def _failing(checks: list[dict[str, Any]]) -> list[dict[str, Any]]:
    worst_first = sorted((check for check in checks if not check["passed"]), key=lambda check: -check["utilisation"])
    return [{key: check[key] for key in ("name", "title", "utilisation")} for check in worst_first]


def _failing_as_built(kept: Kept) -> list[dict[str, Any]]:
    try:
        return _failing(as_released(kept).results.checks)
    except Exception:  # `verify` says why
        return []


def notice_of(changes: dict[str, Any], printer: Printer) -> list[str]:
    """What the terminal says where parts that may be on order are chosen anew."""
    if "on_its_parts" not in changes:
        return []
    letter, failing = changes["since"], changes["on_its_parts"]
    verdict = "this brief cannot be calculated" if failing is None else "this brief passes too"
    if failing:
        checks = (f"{check['name']} ({printer.percent(check['utilisation'])})" for check in failing)
        verdict = f"this brief FAILS {', '.join(checks)}"
    parts = ", ".join(part["name"] for part in changes["parts"])
    return [
        f"these parts differ from revision {letter}'s: {parts}. On that revision's parts, except those that the brief "
        f"gives otherwise, {verdict}. If they are on order, add `as_built: {letter}` to {PARAMETERS}"
    ]
