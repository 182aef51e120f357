"""Leaves out the slow parts of a build, for tests that are about neither the notebook nor the pages."""

import json
from contextlib import contextmanager, nullcontext
from unittest import mock

import pytest

from beltcalc.cli import main
from beltcalc.pipeline.check import results_for
from beltcalc.record.results import dump

EMPTY_NOTEBOOK = json.dumps({"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}).encode()


@contextmanager
def without_kernel():
    """A conveyor is calculated in this process. Gives the list of the jobs that were."""
    jobs = []

    def calculate(job, *_rest):
        assert not job.has_own_notebook
        jobs.append(job)
        return dump(results_for(job).to_dict()), EMPTY_NOTEBOOK

    class NoKernel(nullcontext):
        take = classmethod(lambda cls, folder: cls())

    with (
        mock.patch("beltcalc.pipeline.kernel.process.Kernel", NoKernel),
        mock.patch("beltcalc.pipeline.kernel.injection.in_kernel", calculate),
        mock.patch("beltcalc.pipeline.kernel.html_export.export", lambda notebook: b"<p>No cells</p>\n"),
    ):
        yield jobs


def without_pages():
    """Every PDF is a few bytes, with both kinds of line end."""
    return mock.patch("beltcalc.dossier.pdf.writer.write_pdf", lambda *_arguments: b"%PDF-1.7\r\n%\xe2\xe3\n%%EOF\n")


def run_here(*arguments):
    """A command that must succeed, in this process: for fixtures that outlive `cli`."""
    with pytest.raises(SystemExit) as stop:
        main([str(each) for each in arguments])
    assert stop.value.code == 0
