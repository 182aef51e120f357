"""The bill of materials of one conveyor or of a plant: a line for each article, its totals, and `bill.xlsx`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from beltcalc.dossier.language import Printer

Line = Mapping[str, Any]  # of a record's `bill`
Bills = Sequence[tuple[str, Sequence[Line]]]  # each with its conveyor's name


@dataclass(frozen=True)
class Article:
    """Its `mass` and its `price` are those of one, or of a metre. The wording is as the record stores it."""

    like: str
    title: Any
    article: Any  # its title, wherever it is fitted
    uses: list[Any]  # the titles of its lines, each once
    description: list[Any]
    status: str
    unit: str
    quantities: dict[str, float]  # by conveyor
    quantity: float
    mass: float | None
    price: float | None
    included: float  # how many of them are paid for in another line
    included_in: Any

    @property
    def to_pay(self) -> float:
        return self.quantity - self.included

    @property
    def is_unpriced(self) -> bool:
        return self.price is None and self.to_pay > 0

    @property
    def amount(self) -> float | None:
        return None if self.price is None else self.price * self.to_pay


class Totals(NamedTuple):
    mass: float  # kg, of the lines that have one
    price: float  # of the lines that have one
    unweighed: int
    unpriced: int


def merged(bills: Bills) -> list[Article]:
    """One line for each article. Where its lines differ in mass or price, it has the mean of those that have one."""
    alike: dict[str, list[tuple[str, Line]]] = {}
    for name, lines in bills:
        for line in lines:
            alike.setdefault(line["like"], []).append((name, line))
    articles = list(map(_article, alike.values()))
    if len(bills) > 1:  # a plant's motors stand together, and so on
        kinds = list(dict.fromkeys(repr(each.article) for each in articles))
        articles.sort(key=lambda each: kinds.index(repr(each.article)))
    return sorted(articles, key=lambda each: each.status == "package")


def _article(named: Sequence[tuple[str, Line]]) -> Article:
    lines, quantities = [line for _name, line in named], dict[str, float]()
    for name, line in named:
        quantities[name] = quantities.get(name, 0) + line["quantity"]
    first, uses = lines[0], list({repr(line["title"]): line["title"] for line in lines}.values())
    included = [line for line in lines if line.get("included_in")]
    return Article(
        first["like"],
        uses[0] if len(uses) == 1 else first["article"],
        first["article"],
        uses,
        first["description"],
        first["status"],
        first["unit"],
        quantities,
        sum(quantities.values()),
        _mean(lines, "mass"),
        _mean(lines, "price"),
        sum(line["quantity"] for line in included),
        included[0]["included_in"] if included else None,
    )


def _mean(lines: Sequence[Line], key: str) -> float | None:
    known = [(line[key], line["quantity"]) for line in lines if line[key] is not None]
    if len({value for value, _count in known}) <= 1:
        return known[0][0] if known else None
    return float(sum(value * count for value, count in known) / sum(count for _value, count in known))


def totals(articles: Sequence[Article]) -> Totals:
    return Totals(
        sum(each.mass * each.quantity for each in articles if each.mass is not None),
        sum(each.amount for each in articles if each.amount is not None),
        sum(each.mass is None for each in articles),
        sum(each.is_unpriced for each in articles),
    )


def write_bill(bills: Bills, printer: Printer, title: str) -> bytes:
    """The same bills give the same bytes."""
    from beltcalc.dossier.writers.bill_sheet import bill_workbook  # which a dossier's budget does not need

    articles = merged(bills)
    names = list(dict.fromkeys(name for name, _lines in bills))
    return bill_workbook(articles, totals(articles), names, printer, title)
