"""The files that a PDF carries, from which its calculation can be made again."""

import json
import re
from collections.abc import Mapping
from typing import Any

from beltcalc import __version__
from beltcalc.pipeline.job import Job
from beltcalc.project import carried, revisions
from beltcalc.project.brief import nested
from beltcalc.project.catalogues import read_catalog
from beltcalc.project.files import CARRIED, NOTEBOOK, PARAMETERS
from beltcalc.record.results import Record

TABLE_PREFIX = "table-"  # attachments have no folders


def parameters_yaml(stored: Mapping[str, Mapping[str, Any]]) -> bytes:
    """Validated parameters as a `parameters.yaml` that reads back exactly."""

    def lines(node: Mapping[str, Any], indent: str) -> list[str]:
        return [
            line
            for key, value in node.items()
            for line in (
                [f"{indent}{key}:", *lines(value, indent + "  ")]
                if isinstance(value, dict)
                else [f"{indent}{key}: {_scalar(value)}"]
            )
        ]

    return "".join(line + "\n" for line in lines(nested(stored), "")).encode()


def _scalar(value: Any) -> str:
    return re.sub(
        "[\x80-\xa0\u2028\u2029\ufeff]", lambda match: f"\\u{ord(match[0]):04x}", json.dumps(value, ensure_ascii=False)
    )


def tables_used(job: Job, record: Record) -> dict[str, bytes]:
    if not record["table_hashes"]:
        return {}
    held = carried.read(job.files[CARRIED]).get("tables", {}) if "as_built" in record else {}
    return carried.with_held_rows(held, read_catalog(job.files)).files(record["table_hashes"])


def attachments(job: Job, record: Record, results: bytes) -> dict[str, bytes]:
    files = {PARAMETERS: parameters_yaml(record["parameters"]), "results.json": results}
    files |= {TABLE_PREFIX + name: content for name, content in tables_used(job, record).items()}
    files |= {NOTEBOOK: job.files[NOTEBOOK]} if job.has_own_notebook else {}
    files |= {CARRIED: job.files[CARRIED]} if "as_built" in record else {}
    return files | {revisions.MANIFEST: revisions.seal(files, version=__version__)}
