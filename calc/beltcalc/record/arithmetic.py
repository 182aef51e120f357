"""A stored record's own arithmetic: every formula and check, worked from the stored values alone.

It needs no calculation code, so it serves any version's record and any notebook's.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from beltcalc.record.results import Record
from beltcalc.sheet.expression import Tree, evaluate, names_in
from beltcalc.sheet.steps import TOLERANCE
from beltcalc.sheet.units import in_base, unit

NUDGE = 1e-11  # values are stored to fourteen digits, so one may be off by far less than this


@dataclass(frozen=True)
class Arithmetic:
    formulas: int
    checks: int
    faults: list[str]


def arithmetic_of(record: Record) -> Arithmetic:
    formulas = {step["name"]: step for step in record["steps"] if step["kind"] == "formula"}
    checks = [step for step in record["steps"] if step["kind"] == "check"]
    faults = [fault for name, step in formulas.items() for fault in _formula(record, name, step["formula"])]
    if [step["name"] for step in checks] != [check["name"] for check in record["checks"]]:
        faults.append("the list of checks is not that of the steps")
    for step, check in zip(checks, record["checks"], strict=False):
        for side in ("demand", "capacity"):
            faults += _compare(record, f"the {side} of {check['name']}", step[side], check[side], check["unit"])
        demand, capacity = (unit(check["unit"]).to_base(check[side]) for side in ("demand", "capacity"))
        excess = demand - capacity + (1 if check.get("strict") else -1) * TOLERANCE * abs(capacity)
        if abs(excess) > NUDGE * abs(capacity) and check["passed"] != (excess <= 0):
            faults.append(f"{check['name']} is said to {'pass' if check['passed'] else 'fail'}, and does not")
    if (record["status"] == "pass") != all(check["passed"] for check in record["checks"]):
        faults.append(f"the status is '{record['status']}', which its checks do not bear out")
    return Arithmetic(len(formulas), len(checks), faults)


def _formula(record: Record, name: str, tree: Tree) -> Iterator[str]:
    """A given value stands in place of its formula's, which is kept beside it."""
    entry = record["values"][name]
    if not (entry["origin"] == "given" and name in names_in(tree)):
        yield from _compare(record, name, tree, entry.get("computed", entry["value"]), entry["unit"])


def _compare(record: Record, name: str, tree: Tree, stated: float, shown_in: str) -> Iterator[str]:
    def worked(nudged: str = "", by: float = 0) -> float:
        def value_of(each: str) -> float:
            entry = record["values"][each]
            return in_base(entry) * (1 + by * (each == nudged))

        return evaluate(tree, value_of)

    try:
        found, wanted = worked(), unit(shown_in).to_base(stated)
        if math.isclose(found, wanted, rel_tol=1e-9):
            return
        # A small difference of large terms, or a rounding at its very step, turns on their last digits.
        slack = sum(abs(worked(each, by) - found) for each in set(names_in(tree)) for by in (NUDGE, -NUDGE))
    except (ArithmeticError, LookupError, TypeError, ValueError) as error:
        yield f"{name} cannot be worked from its formula ({error})"
        return
    if abs(found - wanted) > slack:
        gives = f"{unit(shown_in).from_base(found):.7g} {shown_in}".strip()
        yield f"{name}: stored {stated:.7g}, and its formula gives {gives}"
