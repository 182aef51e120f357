"""A job's results alone, with no dossier. Only a project's own notebook needs a kernel for that."""

from collections.abc import Mapping
from typing import Any

from beltcalc.conveyor.options.alternatives import Studies
from beltcalc.pipeline import direct
from beltcalc.pipeline.job import Job
from beltcalc.record.results import Results, load, results_of


def results_for(job: Job, studies: Studies = "asked") -> Results:
    return _from_notebook(job) if job.has_own_notebook else direct.calculate(*direct.validated(job), studies)


def extended(design: Results, job: Job, inputs: Mapping[str, Any]) -> Results:
    """A design that is worked already, with what the job's notebook adds to it. `inputs` are the notebook's own."""
    return _from_notebook(job, held=(design.to_dict(), inputs)) if job.has_own_notebook else design


def _from_notebook(job: Job, **options: Any) -> Results:
    from beltcalc.pipeline.kernel.injection import in_kernel
    from beltcalc.pipeline.kernel.process import Kernel

    job.must_be_trusted()
    with Kernel(job.folder) as kernel:
        return results_of(load(in_kernel(job, kernel, **options)[0], "results.json"))
