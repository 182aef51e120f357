"""What a brief takes over from its project's revisions: the parts that it holds, and what its acceptances were for.

A job has it as one file, which a release stores among its inputs. So a revision needs no earlier one.
"""

import datetime
import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from beltcalc.catalog import Catalog
from beltcalc.catalog.stored import of_parts, restored
from beltcalc.conveyor.as_built import Order, order_of
from beltcalc.errors import InputError, Problem, Said, shorten
from beltcalc.machine.standing import revision
from beltcalc.project.brief import Brief
from beltcalc.project.files import CARRIED, read_file
from beltcalc.project.revisions import LARGEST, read_conveyor, revision_folders
from beltcalc.project.survey.source import Source
from beltcalc.record import accepted
from beltcalc.record.additions import design_of
from beltcalc.record.results import Record, load
from beltcalc.sheet import Given

FORMAT = 1
Carried = dict[str, Any]


def _acceptances(brief: Brief) -> dict[int, dict[str, str]]:
    return accepted.listed({name: given.value for name, given in brief.given.items()})


def holding(record: Record, tables: Mapping[str, bytes], letter: str) -> Carried:
    """The parts of a stored design, and the tables that list them."""
    if not record.get("about"):
        raise InputError(Said("{value} comes from a notebook of its own, and has no parts to hold", value=letter))
    return {"as_built": asdict(order_of(design_of(record), letter)), "tables": of_parts(tables)}


def written(carried: Carried) -> bytes:
    return json.dumps({"format": FORMAT} | carried, ensure_ascii=False).encode()


def read(content: bytes, file: str = CARRIED) -> Carried:
    try:
        carried: Carried = json.loads(content)
        if carried["format"] != FORMAT:
            message = f"has format {carried['format']}, and this version reads format {FORMAT}: upgrade beltcalc"
            raise InputError(Problem(message, file=file))
        order = Order(**carried["as_built"]) if "as_built" in carried else Order("", {}, {}, [])
        entries = [*order.values.values(), *order.parameters.values()]
        texts = [order.revision, *order.unsourced, *carried.get("tables", {}).values(), *(e["unit"] for e in entries)]
        texts += [each[key] for each in carried.get("accepted", ()) for key in ("item", "by", "date", accepted.CODE)]
        if all(isinstance(each, str) for each in texts) and all(
            isinstance(e["value"], str | int | float) for e in entries
        ):
            return carried
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        pass
    raise InputError(Problem("is damaged: restore it from its revision, or delete it", file=file))


def gather(folder: Path, brief: Brief, conveyor: str = "") -> Carried:
    """From the project's revisions, or else from the file that a revision's inputs have.

    Of a plant's revision, it is what the `conveyor` of this name had.
    """
    revisions = {each.name: each for each in revision_folders(folder)}
    letter = str(brief.given[revision.name].value) if revision.name in brief.given else ""
    carried: Carried = {}
    if letter.upper() in revisions:
        if (found := read_conveyor(folder, place := revisions[letter.upper()], conveyor)) is None:
            message = (
                Said(
                    "revision {letter} has no conveyor of this name: give its row `as_built` as auto", letter=place.name
                )
                if conveyor
                else Said("revision {letter} is a plant's: use `batch`", letter=place.name)
            )
            raise InputError(message)
        carried = holding(load(found[0], str(place / "results.json")), found[1], letter.upper())
    elif (letter or not revisions) and (folder / CARRIED).exists():
        carried = read(read_file(folder / CARRIED, folder, LARGEST), str(folder / CARRIED))
    if letter and not _holds(carried, letter):
        advice = (
            Said("give one of {choices}", choices=", ".join(revisions))
            if revisions
            else Said("release one first, or leave this out")
        )
        raise InputError(Said("{value} is no revision: {advice}", value=shorten(letter), advice=advice))
    if revisions and any(accepted.CODE not in each for each in _acceptances(brief).values()):
        carried["accepted"] = list(_accepted_before(folder, revisions, conveyor))
    return carried


def _holds(carried: Carried, letter: str) -> bool:
    return str(carried.get("as_built", {}).get("revision", "")).upper() == letter.upper()


def _accepted_before(folder: Path, revisions: Mapping[str, Path], conveyor: str) -> Iterator[dict[str, str]]:
    for place in revisions.values():
        found = read_conveyor(folder, place, conveyor)
        for each in load(found[0], str(place / "results.json")).get(accepted.ACCEPTED, ()) if found else ():
            if each[accepted.CODE]:
                yield {key: each[key] for key in ("item", "by", "date", accepted.CODE)}


def carry_over(brief: Brief, source: Source | None) -> list[Problem]:
    """Give the brief the parts that it holds, and tie each acceptance to the values with which it was released."""
    acceptances = _acceptances(brief)
    if revision.name not in brief.given and not acceptances:
        return []
    try:
        if source and CARRIED in source.files:
            carried = read(source.files[CARRIED])
        else:
            carried = gather(source.folder, brief) if source else {}
        if revision.name in brief.given:
            if not _holds(carried, str(brief.given[revision.name].value)):
                raise InputError(Said("cannot differ from the project's: give it in parameters.yaml"))
            brief.order, brief.tables = Order(**carried["as_built"]), carried.get("tables", {})
            brief.given[revision.name] = replace(brief.given[revision.name], value=brief.order.revision)
    except InputError as error:
        return [each if each.file else brief.locate(replace(each, name=revision.name)) for each in error.problems]
    problems = []
    for number, entry in acceptances.items():
        name = f"{accepted.ACCEPTED}.{number}"
        faults = list(_faults(name, entry, [each for at, each in acceptances.items() if at < number]))
        problems += [
            replace(brief.locate(replace(each, name=_nearest(brief, each.name))), name=each.name) for each in faults
        ]
        if accepted.CODE not in entry and not faults:
            same = (
                each for each in carried.get("accepted", ()) if all(each[k] == entry[k] for k in ("item", "by", "date"))
            )
            if first := next(same, None):
                brief.given[f"{name}.{accepted.CODE}"] = Given(first[accepted.CODE])
    return problems


def _nearest(brief: Brief, name: str) -> str:
    """A name that has a place in the file: this one, or another of its entry."""
    return (
        name
        if name in brief.places
        else next(each for each in brief.places if each.startswith(name.rpartition(".")[0] + "."))
    )


def _faults(name: str, entry: Mapping[str, str], earlier: list[dict[str, str]]) -> Iterator[Problem]:
    for key in accepted.NEEDED:
        if key not in entry:
            yield Problem(Said("missing: an acceptance needs its item, by, date and because"), f"{name}.{key}")
    if "date" in entry and not _is_date(entry["date"]):
        yield Problem(
            Said("{value} is not a date: write it as 2026-03-31", value=shorten(entry["date"])), f"{name}.date"
        )
    if "item" in entry and any(each.get("item") == entry["item"] for each in earlier):
        yield Problem(Said("{value} is accepted twice: keep one", value=shorten(entry["item"])), f"{name}.item")


def _is_date(text: str) -> bool:
    try:
        return datetime.date.fromisoformat(text).isoformat() == text
    except ValueError:
        return False


def with_held_rows(tables: Mapping[str, str], catalog: Catalog) -> Catalog:
    """A part that is held keeps the row that it had, listed today or not."""
    files = {name: text.encode() for name, text in tables.items()}
    return restored(files, catalog, parts=True, own=False)[0] if files else catalog
