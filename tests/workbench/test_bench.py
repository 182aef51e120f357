"""The page against its folder: what is saved, what is refused, and what the verdict is of."""

import os
import threading

import beltcalc
from beltcalc.workbench import bench
from support.workbench import words


def rewrite(client, old, new):
    """As an editor would, within one tick of a coarse clock."""
    path = client.folder / "parameters.yaml"
    before = path.stat()
    path.write_text(client.brief.replace(old, new), "utf-8")
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))


def test_an_edit_gives_the_design_that_the_files_give(serve):
    client = serve()
    state = client.give("duty.capacity", "900", unit="t/h")
    brief = {"duty.capacity": "900 t/h", "material.name": "Salt, common dry, fine", "route.length": "40 m"}
    assert state.design.record == beltcalc.design(brief | {"method": "iso5048"}).to_dict()
    assert "Last edit Required capacity: 450 t/h → 900 t/h Belt width: 800 mm → 1000 mm" in words(client.page())


def test_what_the_reader_refuses_is_not_saved(serve):
    client = serve(
        files={"parameters.yaml": "duty.capacity: 450 t/h\nmaterial.density: 1.125 t/m3\nroute.length: 9 m\n"}
    )
    before = client.brief
    for name, text, message in (
        ("duty.capacity", "5 kg", "a mass per time is needed"),
        ("route.length", "9,5 m", "Bulk density : '1.125 t/m3' could be 1.125 or 1125"),  # beside a decimal comma
        ("belt.widht", "1 m", "did you mean belt.width?"),
    ):
        client.give(name, text)
        assert message in words(client.page()) and client.brief == before
    client.act("release", note="First")
    assert "Mend it or discard it before you release" in client.page() and client.server.builder.task is None
    client.give("style", "memo", do="describe")
    assert "is not one of: thesis, client" in client.page(tab="dossier")


def test_a_brief_that_gives_no_design_never_reads_as_passing(serve):
    client = serve()
    client.give("method", "given-pull")
    page = client.page()
    assert "The design passes" not in page and "last good design, not that of the files" in page
    assert 'id="brief:resistance.effective_pull:problem"' in page and "800 mm" in words(page)
    client.give("resistance.effective_pull", "2 kN")
    assert client.give("belt.speed", "1 m/s").is_current and "The design passes" in client.page()


def test_a_slow_design_holds_nothing_up_and_never_replaces_a_newer_one(serve, monkeypatch):
    client, design_of, begun, go_on, shown = serve(), bench.design_of, threading.Event(), threading.Event(), []

    def slow(job):
        shown.append(client.bench.state.design.record["values"]["route.length"]["value"])
        begun.set()
        assert go_on.wait(60)
        return design_of(job)

    monkeypatch.setattr(bench, "design_of", slow)
    for length in ("50 m", "60 m", "70 m"):
        page = client.act("give", values=[{"name": "route.length", "text": length}])
        assert begun.wait(60) and "The design passes" not in page and "not that of the files" in page
    go_on.set()
    assert client.bench.settled(60).design.record["values"]["route.length"]["value"] == 70
    assert shown == [40, 40]  # 50 m was thrown away, and 60 m never begun


def test_an_outside_edit_shows_and_is_kept_beside_the_pages(serve):
    client = serve()
    seen = client.bench.state.version
    rewrite(client, "450 t/h", "460 t/h")
    client.give("route.length", "55 m", seen=seen)
    assert "460 t/h" in client.brief and "55 m" in client.brief
    rewrite(client, "460 t/h", "470 t/h")
    assert "Changed in the files Required capacity: 460 t/h → 470 t/h" in words(client.page())
    client.act("undo")
    assert "470 t/h" in client.brief and "55 m" in client.brief


def test_a_value_that_changed_unseen_is_replaced_only_when_asked_again(serve):
    client = serve()
    seen = client.bench.state.version
    rewrite(client, "450 t/h", "460 t/h")
    client.give("duty.capacity", "500 t/h", seen=seen)
    assert "460 t/h" in client.brief and "now has “460 t/h” here" in client.page()
    client.act("release", note="First", seen=seen)
    assert "so nothing was done" in client.page() and client.server.builder.task is None
    assert not client.give("duty.capacity", "500 t/h").refused and "500 t/h" in client.brief


def test_a_row_that_another_page_has_moved_is_not_mistaken(serve):
    client = serve("overland")
    seen = client.bench.state.version
    client.act("remove-row", name="route.sections.1", page="other")
    before = client.brief
    client.act("remove-row", name="route.sections.2", seen=seen)
    client.give("route.sections.2.lift", "1 m", seen=seen)
    assert client.brief == before


def test_a_file_that_cannot_be_read_is_left_alone_until_it_is_mended(serve):
    client = serve()
    rewrite(client, "450 t/h", "[450")
    before = client.brief
    client.give("route.length", "55 m")
    assert client.brief == before and "cannot be read at" in client.page()
    rewrite(client, "[450", "450 t/h")
    assert "The design passes" in client.page()


def test_a_full_disk_leaves_the_file_whole(serve, monkeypatch):
    def full(_descriptor):
        raise OSError(28, "No space left on device")

    client = serve()
    before = client.brief
    monkeypatch.setattr(os, "fsync", full)
    client.give("route.length", "55 m")
    assert client.brief == before and "free some space" in client.page()


def test_an_example_loses_nothing(serve):
    client = serve()
    client.act("example", name="quarry")
    client.give("route.length", "55 m")
    mine = client.brief
    client.act("example", name="steel-plant")
    assert "given-pull" in client.brief
    assert [each.read_text("utf-8") for each in client.folder.glob("earlier-*")] == [mine]
    client.act("undo")
    assert client.brief == mine
    client.act("example", name="beam")  # whose notebook is code
    assert client.brief == mine


def test_a_survey_is_followed_and_its_sections_can_be_taken_over(serve):
    client = serve(files={"levels.csv": "chainage [m],level [m]\n0,0\n40,0\n80,9\n"})
    assert client.give("route.survey", "levels.csv").design.record["values"]["route.length"]["value"] == 81  # 40 + 41
    (client.folder / "levels.csv").write_text("chainage [m],level [m]\n0,0\n100,0\n140,9\n")
    assert 'id="leave-survey"' in client.page()
    client.act("leave-survey", name="route.sections.1")
    assert "- {length: 100 m, lift: 0 m}\n    - {length: 41 m, lift: 9 m}" in client.brief
    assert client.bench.settled(60).is_current and "survey" not in client.brief
