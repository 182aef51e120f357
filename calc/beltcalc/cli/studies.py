"""The commands that work on many designs: batch and explore."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Exit, Option

from beltcalc.cli import terminal
from beltcalc.cli.options import Folder, Formats, Jobs, Json, Out, Settings, Trust
from beltcalc.cli.shell import command_line
from beltcalc.cli.terminal import say
from beltcalc.pipeline.build import output_folder, read_formats
from beltcalc.pipeline.job import Job

if TYPE_CHECKING:
    from beltcalc.studies.batch import Conveyor

PLOT = (56, 12)  # columns and lines


def batch(
    folder: Folder,
    table: Annotated[Path, Argument(metavar="TABLE", help="A CSV or xlsx file, with a row for each conveyor.")],
    settings: Settings = None,
    out: Out = None,
    formats: Formats = "pdf",
    jobs: Jobs = 0,
    trust: Trust = False,
) -> None:
    """Build a conveyor for each row of a table, and a summary of the plant."""
    from beltcalc.pipeline.cautions import cautions
    from beltcalc.project.files import must_stay_inside
    from beltcalc.studies.batch import build_plant, read_plant, stale_folders
    from beltcalc.studies.plant_summary import OUTPUTS, write_summary

    job, wanted = Job.open(folder, settings or (), trust=trust), read_formats(formats)
    if (target := out) is None:
        must_stay_inside(target := job.folder / "build" / "plant", job.folder)
    target = output_folder(job, target)
    notes, doubts = list[str](), cautions(job)
    conveyors = read_plant(job, table, notes, doubts)
    for note in notes:
        say(note)
    with terminal.progress_bar("Building") as advance:

        def finished(_conveyor: "Conveyor") -> None:
            advance(sum(bool(each.record or each.error) for each in conveyors), len(conveyors))

        finished(conveyors[0])
        build_plant(conveyors, table, target, wanted, jobs, finished)
    statuses = [terminal.status_of(each.error) for each in conveyors if each.error]
    built = [each for each in conveyors if each.record]
    for warning in dict.fromkeys(
        [
            *doubts,
            *(write_summary(job, conveyors, target) if built else []),
            *(line for each in built for line in each.warnings),
        ]
    ):
        terminal.warn(warning)
    for stale in stale_folders(conveyors, target):
        terminal.warn(f"{stale} is left from an earlier run, and is no part of this plant: delete it, or mend its row")
    rows = []
    for each in conveyors:
        failed = ", ".join(check["name"] for check in each.record["checks"]) if each.record else ""
        statuses.append(terminal.CHECK_FAILED if failed else terminal.PASSED)
        verdict = "not built" if not each.record else f"FAILS {failed}" if failed else "passes"
        rows.append(
            [
                f"row {each.line}",
                each.name,
                "unchanged" if each.was_current else "built" if each.record else "",
                verdict,
            ]
        )
    terminal.table(rows, "llll", ["" if row[3] == "passes" else "red" for row in rows])
    if built:
        first, *others = (name for name in OUTPUTS if (target / name).exists())
        say(f"Summary: {' and '.join([str(target / first), *others])}", "bold")
    raise Exit(max(statuses))


def explore(
    folder: Folder,
    vary: Annotated[
        list[str] | None, Option("--vary", metavar="NAME[=A;B;C]", help="What to vary; or NAME=FROM..TO:COUNT.")
    ] = None,
    rank_by: Annotated[str | None, Option("--rank-by", help="power, belt-mass or cost.")] = None,
    top: Annotated[int, Option("--top", min=1, help="How many designs to list.")] = 10,
    settings: Settings = None,
    out: Out = None,
    json: Json = False,
    trust: Trust = False,
) -> None:
    """Try other widths, speeds and troughs, rank the designs that pass, and find the limits of this one."""
    from beltcalc.disk import write_file
    from beltcalc.pipeline.cautions import cautions
    from beltcalc.record.results import dump
    from beltcalc.studies.explore import explore as explore_job

    job = Job.open(folder, settings or (), trust=trust)
    target = output_folder(job, out)
    with terminal.progress_bar("Designing") as advance:
        found = explore_job(job, vary or (), rank_by, advance)
    for caution in cautions(job):
        terminal.warn(caution)
    status = terminal.PASSED if found.data["designs"] else terminal.CHECK_FAILED
    if json:
        terminal.print_json(dump(found.data))
        raise Exit(status)
    say(
        f"{found.data['passing']} of {found.data['tried']} designs pass, ranked by {found.data['ranked_by']}",
        "bold",
    )
    terminal.table(
        [found.rows[0], *found.rows[1:-1][:top], found.rows[-1]], "l" + "r" * (len(found.rows[0]) - 1), ["bold"]
    )
    if found.plot:
        _scatter(found.points, found.axes)
        write_file(target / "alternatives.svg", found.plot)
        say(f"Plot: {target / 'alternatives.svg'}")
    if found.data["designs"]:
        changes = [*(settings or ()), *found.data["designs"][0]["set"]]
        say(
            "To build the first: "
            + command_line(
                "build",
                folder,
                *(part for each in changes for part in ("--set", each)),
                *["--trust"] * job.has_own_notebook,
            )
        )
    if found.limits:
        say("Limits", "bold")
        terminal.table(
            [[*row[:2], *row[3:], row[2]] for row in found.limits], "rl" + "l" * (len(found.limits[0]) - 2), ["bold"]
        )
    for line in found.headroom:
        say(line)
    raise Exit(status)


def _scatter(points: list[tuple[float, float]], axes: tuple[str, str]) -> None:
    """The first nine by their rank, the others as dots, and the present design, which is the last point, as X."""
    (left, right), (low, high) = ((min(values), max(values)) for values in zip(*points, strict=True))
    grid = [[" "] * PLOT[0] for _line in range(PLOT[1])]
    marks = [str(rank) if rank < 10 else "." for rank in range(1, len(points))] + ["X"]
    for (x, y), mark in sorted(
        zip(points, marks, strict=True), key=lambda pair: (pair[1] != ".", pair[1] == "1", pair[1] == "X")
    ):
        grid[round((high - y) / (high - low or 1) * (PLOT[1] - 1))][
            round((x - left) / (right - left or 1) * (PLOT[0] - 1))
        ] = mark
    say(f"\n  {axes[1]}")
    for index, line in enumerate(grid):
        label = {0: f"{high:.4g}", PLOT[1] - 1: f"{low:.4g}"}.get(index, "")
        say(f"{label:>9} |{''.join(line)}".rstrip())
    say(f"{'':>9} +{'-' * PLOT[0]}")
    say(f"{'':>10}{left:<10.6g}{axes[0] + '; X is this design':^{PLOT[0] - 20}}{right:>10.6g}\n")
