"""What a standard costs against separate designs, and how many kinds of spare it saves."""

from collections.abc import Hashable, Sequence
from typing import Any

from beltcalc.conveyor.names import B, v
from beltcalc.dossier.writers.bill import merged, totals
from beltcalc.pipeline import direct
from beltcalc.pipeline.job import Job
from beltcalc.studies.parallel import Pool
from beltcalc.studies.standard import articles
from beltcalc.studies.standard.articles import Outline, Spare, outline

SIZES = {articles.WIDTHS: B, articles.SPEEDS: v}
MOST_NAMED = 6


def _weighed(job: Job) -> tuple[Outline | None, float | None]:
    """With the price of its bill, if anything has one."""
    if (design := outline(job, {}, counted=True)) is None:
        return None, None
    bill = direct.calculate(*direct.validated(job), "none").to_dict()["bill"] if design.has_prices else ()
    return design, totals(merged([("", bill)])).price or None


def _kinds(designs: Sequence[Outline]) -> list[Spare]:
    """The heaviest spare of each kind. A part that stands has no line in the bill, and is told by its article."""
    spares = sorted((spare for design in designs for spare in design.spares), key=lambda each: each.mass)
    bought = {each.article for each in spares if each.lines}
    kinds: dict[Hashable, Spare] = {(each.family, each.lines): each for each in spares if each.lines}
    kinds |= {each.article: each for each in spares if each.article and each.article not in bought}
    return list(kinds.values())


def _totals(found: Sequence[tuple[Outline, float | None]]) -> dict[str, Any]:
    designs, costs = [design for design, _cost in found], [cost for _design, cost in found if cost is not None]
    spares = _kinds(designs)
    kinds = {title: len({each.size[size.name] for each in designs if each.size}) for title, size in SIZES.items()}
    kinds |= {title: sum(each.family == title for each in spares) for title in articles.TITLES if title not in SIZES}
    sizes = {title: ({float(e.size[each.name]) for e in designs if e.size}, each.unit) for title, each in SIZES.items()}
    sizes[articles.MOTORS] = {each.power / 1000 for each in spares if each.family == articles.MOTORS}, "kW"
    return {
        "set": {
            title: [{"value": e, "unit": unit} for e in sorted(own)]
            for title, (own, unit) in sizes.items()
            if len(own) <= MOST_NAMED
        },
        "kinds": kinds,
        "spares": len(spares),
        "mass": sum(each.mass for each in designs),
        "spare_mass": sum(each.mass for each in spares),
        "power": sum(each.power for each in designs) / 1000,
        "absorbed": sum(each.absorbed for each in designs) / 1000,
        "cost": sum(costs) if costs else None,
    }


def compared(separate: Sequence[Job], standard: Sequence[Job], pool: Pool) -> dict[str, dict[str, Any]]:
    """Masses are in kg and the power in kW. A conveyor that has no design on one side is left out of both."""
    before, after = (list(pool.map(_weighed, jobs)) for jobs in (separate, standard))
    both = [
        ((one, cost), (other, price))
        for (one, cost), (other, price) in zip(before, after, strict=True)
        if one and other
    ]
    chosen = sorted({name for (one, _cost), (other, _price) in both for name in other.given - one.given})
    return {
        "separate": _totals([pair[0] for pair in both]),
        "standard": _totals([pair[1] for pair in both]) | {"chosen": chosen},
    }
