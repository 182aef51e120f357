"""A dossier that is laid out in volumes reads as one that is laid out whole, however they are shared out."""

import multiprocessing
import re
import subprocess
import sys

import pytest

from beltcalc import BuildError
from beltcalc.dossier.pdf import volumes, writer
from beltcalc.dossier.pdf.layout import lay_out
from beltcalc.project.files import read_project
from support.briefs import EXAMPLES, example
from support.printed import dossier_of, pages_of

FOOT = "<style>@page{@bottom-center{content:counter(page) ' of ' counter(pages)}}p{break-after:page}</style><body>"
CLIENT = f"{FOOT}<p>a{volumes.OPENING_ENDS}<p>b<p>c{volumes.BODY_ENDS}<p>d<p>e"
DIVIDED = {
    "in three": CLIENT,
    "no opening": CLIENT.replace(volumes.OPENING_ENDS, ""),
    "no appendices": CLIENT.replace(volumes.BODY_ENDS, ""),
}
FORKED = """
import sys
from beltcalc.dossier.pdf.volumes import volumes_of
from beltcalc.second_core import allow_forking
allow_forking()
sys.stdout.buffer.write(b"".join(each.pdf for each in volumes_of(sys.argv[1])))
"""


def test_a_clients_body_and_appendices_carry_on_the_heads_and_the_count_of_pages(monkeypatch):
    files = read_project(EXAMPLES / "steel-plant")
    dossier = dossier_of(example("sorting-line"), files, firm="The firm", number="D-17")
    laid_out = []
    monkeypatch.setattr(writer, "volumes_of", lambda html: laid_out.extend(volumes.volumes_of(html)) or laid_out)
    apart = pages_of(writer.write_pdf(dossier, {}, []))
    monkeypatch.setattr(writer, "volumes_of", lambda html: [lay_out(html)])
    assert len(laid_out) == 3 and apart == pages_of(writer.write_pdf(dossier, {}, []))
    assert all(each in apart[-1] for each in ("The firm", "D-17", f"Page {len(apart)} of {len(apart)}"))


@pytest.mark.parametrize("html", DIVIDED.values(), ids=DIVIDED)
def test_a_fork_counts_as_this_process_does(html):
    here = volumes.volumes_of(html)
    feet = [re.search(r"\d of \d", page)[0] for each in here for page in pages_of(each.pdf)]
    assert feet == [f"{page} of 5" for page in range(1, 6)]
    forked = subprocess.run([sys.executable, "-c", FORKED, html], capture_output=True, check=True, timeout=120)
    assert forked.stdout == b"".join(each.pdf for each in here)


@pytest.fixture
def helper():
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    (process := context.Process(target=volumes.help_through, args=[theirs], daemon=True)).start()
    theirs.close()
    with ours:
        yield process, volumes.helped_through(ours)
    process.kill()
    process.join()


def test_a_helper_counts_as_this_process_does(helper):
    with helper[1]:
        helped = volumes.volumes_of(CLIENT)
    assert helped == volumes.volumes_of(CLIENT)


@pytest.mark.parametrize("after", ["<p>a", "<p>e"], ids=["opening", "appendices"])
def test_the_body_does_not_wait_for_a_volume_that_fails(helper, after):
    with helper[1], pytest.raises(BuildError, match="RecursionError"):
        volumes.volumes_of(CLIENT.replace(after, after + "<div>" * 2000))


def test_nor_for_a_helper_that_dies(helper):
    helper[0].kill()
    with helper[1], pytest.raises(BuildError, match="died"):
        volumes.volumes_of(CLIENT)
