"""What changed between two designs: what their inputs caused, and what the version of beltcalc did."""

from typing import Any

from beltcalc.pipeline.as_built import Kept, as_released, redesigned
from beltcalc.project.revisions import History
from beltcalc.record.difference import VERSION, agree, difference
from beltcalc.record.results import Record, load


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


def changes_since(history: History, record: Record, prefix: str) -> dict[str, Any]:
    """From the last revision to a design that this version has just worked."""
    since = history.revisions[-1]["letter"]
    last = Kept(load(history.last_results, f"{prefix}revisions/{since}/results.json"), history.last_tables)
    return changes_between(last, Kept(record, {}), new_is_current=True) | {"since": since}


def _failing_as_built(kept: Kept) -> list[dict[str, Any]]:
    try:
        checks = sorted(as_released(kept).results.checks, key=lambda check: -check["utilisation"])
    except Exception:  # `verify` says why
        return []
    return [{key: check[key] for key in ("name", "title", "utilisation")} for check in checks if not check["passed"]]
