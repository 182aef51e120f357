"""What a workbook needs beyond the record: how each value follows from the inputs while the parts are held.

A tree here is a record's, or one with these further nodes:
`["node", index]`; `["list", ...]`, which stands for its terms in `max`, `min`, `pick` and `first`; `["pick", list, n]`;
`["first", list, least]`, the place of the first term that reaches `least`; `["choose", n, ...]`; and
`["round", a, digits]`.
"""

import operator
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any, Literal, NamedTuple

from beltcalc.sheet.expression import FUNCTIONS, Tree, names_in, with_names

SET_AGAIN = "take_up.set_again"  # the name of the switch
AHEAD = ":ahead"  # after a name, for the value that earlier steps use in advance
HELD = ":held"  # and for one that the held machine has otherwise than the design
CHECK = "check:"

WORKED: dict[str, Callable[..., Any]] = FUNCTIONS | {
    "-": operator.sub,
    "round": lambda value, digits: round(value, int(digits)),
    "list": lambda *terms: terms,
    "max": lambda *terms: max(terms[0] if len(terms) == 1 else terms),
    "min": lambda *terms: min(terms[0] if len(terms) == 1 else terms),
    "pick": lambda terms, place: terms[int(place) - 1],
    "choose": lambda place, *terms: terms[int(place) - 1],
    "first": lambda terms, least: next(place for place, term in enumerate(terms, 1) if term >= least),
}

Role = Literal["input", "formula", "fixed", "waves", "history"]


class Waves(IntEnum):
    """Whether a value rests on the simulated waves, which no spreadsheet can run again."""

    NEVER = 0
    IF_SET_AGAIN = 1
    ALWAYS = 2


class Cell(NamedTuple):
    """`position` counts the steps in the order of working. A check's tree is `["<=", demand, capacity]`."""

    role: Role
    position: int
    tree: Tree | None = None
    waves: Waves = Waves.NEVER
    is_constant: bool = False  # no input leads to it, and the workings take it as a number
    is_given: bool = False  # by the brief, or as a part that is held
    limits: tuple[float, float] | None = None  # of an input, in its declared unit


class Guard(NamedTuple):
    """What must stay true for the step at `position`, and those after it, to be worked as they are."""

    condition: Tree
    position: int
    waves: Waves = Waves.NEVER


@dataclass(frozen=True)
class Workings:
    cells: Mapping[str, Cell]
    nodes: Mapping[int, tuple[Tree, Any]] = field(default_factory=dict)  # with their values in SI, in order
    guards: Sequence[Guard] = ()
    # The entries of the held machine's values and checks that the record lacks.
    values: Mapping[str, Any] = field(default_factory=dict)
    checks: Sequence[Mapping[str, Any]] = ()
    loop: tuple[int, int] | None = None  # the steps from a value's use in advance to its confirmation
    simulated: int = 0  # the last step on which the waves depend
    is_whole: bool = True  # or else any change puts it out of date
    why_not: str = "a step reads a value that a later step replaces"


def keyed(record: Mapping[str, Any]) -> Iterator[tuple[str, Mapping[str, Any], Mapping[str, Any]]]:
    """Each step with the key and the entry of its value or its check, if it has one. Checks may share a name."""
    checks, counts = iter(record["checks"]), Counter[str]()
    for step in record["steps"]:
        name = step.get("name", "")
        if step["kind"] == "check":
            counts[name] += 1
            yield CHECK + name + f":{counts[name]}" * (counts[name] > 1), step, next(checks)
        elif name in record["values"] and step["kind"] != "unsourced":
            yield name, step, record["values"][name]
        else:
            yield "", step, {}


def of_record(record: Mapping[str, Any]) -> Workings:
    """From the formulas alone. That is all of a project's own calculation, but not of a conveyor's."""
    steps = [each for each in keyed(record) if each[0]]
    last = {key: step for key, step, _entry in steps}
    cells, is_whole = dict[str, Cell](), not record["about"]
    ahead, former = set[str](), set[str]()  # the names whose values are yet to be confirmed, or to be replaced
    for position, (key, step, entry) in enumerate(steps, 1):
        tree = ["<=", step["demand"], step["capacity"]] if step["kind"] == "check" else None
        if step["kind"] == "formula" and entry["origin"] in ("derived", "assumed"):
            tree = step["formula"]
        trees = [step[part] for part in ("formula", "demand", "capacity") if tree and part in step]
        if any(name == key or name in former for each in trees for name in names_in(each)):
            # The record has not kept the value that this step read.
            sides = [["num", entry[side], entry["unit"]] for side in ("demand", "capacity") if side in entry]
            tree, is_whole = ["<=", *sides] if sides else None, False
        if step["kind"] == "ahead" and step is not last[key]:
            ahead.add(key)
            cells[key + AHEAD] = Cell("fixed", position, is_constant=True)
            continue
        if tree:
            cells[key] = Cell("formula", position, renamed(tree, ahead))
        elif entry["origin"] in ("given", "assumed") and not isinstance(entry["value"], str | bool):
            cells[key] = Cell("input", position, is_given=True)
        else:
            cells[key] = Cell("fixed", position, is_constant=True, is_given=entry["origin"] == "given")
        ahead.discard(key)
        is_last = step is last[key] or step.get("formula", 0) == last[key].get("formula")
        former = former - {key} if is_last else former | {key}
    return Workings(cells, is_whole=is_whole)


def with_added(workings: Workings, record: Mapping[str, Any]) -> Workings:
    """The design's workings, and after them the steps that a notebook has added, which read the held machine."""
    added = [(key, step) for key, step, _entry in keyed(record) if key and step.get("added")]
    if not added:
        return workings
    cells, guards, own = dict(workings.cells), list(workings.guards), of_record(record).cells
    apart = {name.removesuffix(HELD) for name in cells if name.endswith(HELD)}
    watched: set[str] = set()
    for position, (key, step) in enumerate(added, max(cell.position for cell in cells.values()) + 1):
        tree = own[key].tree and renamed(own[key].tree or [], apart, HELD)
        read = [cells.get(name) for name in names_in(tree or ["pi"])]
        waves = max((each.waves for each in read if each), default=Waves.NEVER)
        cells[key] = own[key]._replace(position=position, tree=tree, waves=waves)
        if None in read:  # a value that only served to choose the parts, and which no change moves here
            guards.append(Guard(["<", ["num", 0, ""], ["num", 0, ""]], position))
        for name in step.get("read", ()):  # Python may have decided by it
            entry = record["values"][name]
            if name not in watched and name in cells and not isinstance(entry["value"], str | bool):
                watched.add(name)
                guards.append(Guard(["=", ["var", name], ["num", entry["value"], entry["unit"]]], position))
    return replace(workings, cells=cells, guards=guards)


def renamed(tree: Tree, names: set[str], suffix: str = AHEAD) -> Tree:
    return with_names(tree, lambda name: name + suffix if name in names else name)
