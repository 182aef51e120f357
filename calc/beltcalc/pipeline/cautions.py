"""What a job's files may have meant otherwise than they are read."""

import datetime
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from beltcalc.errors import InputError, Problem, shorten
from beltcalc.pipeline.job import Job
from beltcalc.project.catalogues import read_catalog
from beltcalc.project.files import PARAMETERS, doubts_of_encoding
from beltcalc.project.parameters import brief_from_yaml
from beltcalc.record import accepted


def _of_acceptances(record: Mapping[str, Any], released: bool) -> Iterator[Problem]:
    for number, entry in enumerate(record.get(accepted.ACCEPTED, ()), 1):
        item, name, code = shorten(entry["item"]), f"{accepted.ACCEPTED}.{number}", entry["present_code"]
        if entry["date"] > datetime.date.today().isoformat():
            yield Problem(f"{entry['date']} is after today: correct it", f"{name}.date")
        if entry["status"] == accepted.FAILED:
            yield Problem(f"{item} is a failed check, which cannot be accepted: change the design", f"{name}.item")
        elif entry["status"] == accepted.NOT_OPEN:
            names = ", ".join(dict.fromkeys(each["name"] for each in record["open_items"]))
            advice = f"remove it, or give one of {names}" if names else "remove it"
            yield Problem(f"{item} is no open item: {advice}", f"{name}.item")
        elif entry["status"] == accepted.LAPSED:
            renewal = f"give it a new date, and `code: {code}`"
            yield Problem(
                f"has lapsed, as the values behind {item} have changed: to renew it, {renewal}", f"{name}.item"
            )
        elif not released and f"{name}.{accepted.CODE}" not in record["parameters"]:
            message = f"cannot lapse until it is released: to tie it to today's values now, add `code: {code}`"
            yield Problem(message, f"{name}.item")


def cautions(job: Job, record: Mapping[str, Any] | None = None, *, released: bool = False) -> list[str]:
    """With those that the notebook's formulas and the acceptances have left in its `record`."""
    doubts: list[Problem] = doubts_of_encoding(job.files, job.prefix)
    with suppress(InputError):  # which the calculation reports
        catalog = read_catalog(job.files, job.prefix, doubts)
        if job.is_a_conveyor:
            content, file = job.files[PARAMETERS], job.prefix + PARAMETERS
            brief = brief_from_yaml(content, file, catalog, job.settings, whole=False, is_open=job.has_own_notebook)
            doubts += [*brief.warnings(), *map(brief.locate, _of_acceptances(record or {}, released))]
    return [*map(str, doubts), *(f"{job.notebook_name}: {each}" for each in (record or {}).get("warnings", ()))]
