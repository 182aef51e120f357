"""What a job's files may have meant otherwise than they are read."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from beltcalc.errors import InputError, Problem
from beltcalc.pipeline.job import Job
from beltcalc.project.catalogues import read_catalog
from beltcalc.project.files import PARAMETERS, doubts_of_encoding
from beltcalc.project.parameters import brief_from_yaml


def cautions(job: Job, record: Mapping[str, Any] | None = None) -> list[str]:
    """With those that the notebook's formulas have left in its `record`."""
    doubts: list[Problem] = doubts_of_encoding(job.files, job.prefix)
    with suppress(InputError):  # which the calculation reports
        catalog = read_catalog(job.files, job.prefix, doubts)
        if job.is_a_conveyor:
            content, file = job.files[PARAMETERS], job.prefix + PARAMETERS
            brief = brief_from_yaml(content, file, catalog, job.settings, whole=False, is_open=job.has_own_notebook)
            doubts += brief.warnings()
    return [*map(str, doubts), *(f"{job.notebook_name}: {each}" for each in (record or {}).get("warnings", ()))]
