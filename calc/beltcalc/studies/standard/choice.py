"""Chooses a plant's parts, family by family, for the minimum mass of its conveyors and the spares of each kind."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from statistics import fmean

from beltcalc.conveyor.names import B, v
from beltcalc.conveyor.pulleys.names import DRIVE
from beltcalc.pipeline import direct
from beltcalc.pipeline.job import Job
from beltcalc.studies.parallel import Pool
from beltcalc.studies.settings import Settings, typed
from beltcalc.studies.standard import articles
from beltcalc.studies.standard.articles import Article, Outline, Place, outline
from beltcalc.studies.standard.cover import Kinds, cover

MOST_SPEEDS = 10  # the commonest are offered to the others
NEAR_WIDTH, NEAR_SPEED = (0.6, 1.65), (0.4, 2.0)  # of a conveyor's own
LARGEST_MOTOR = 2  # times its own: our own rule, since a motor runs badly at a light load
LIGHTEST_LOAD = 0.5  # of a motor that is larger than its own, likewise
STRONGER_IRON = "spheroidal"
HOPELESS = 1.3  # times the capacity, as it is roughly scaled


@dataclass(eq=False)
class Member:
    job: Job
    separate: Outline
    design: Outline  # as far as it is chosen
    settings: Settings = field(default_factory=dict)
    unproven: list[Settings] = field(default_factory=list)  # what those were, since it was last designed in full

    @property
    def is_free(self) -> bool:
        return self.separate.is_free and self.separate.passes

    def serves(self, design: Outline | None) -> bool:
        if design is None or not design.faults <= self.separate.faults:
            return False
        return design.power <= self.separate.power * (1 + 1e-9) or design.load >= LIGHTEST_LOAD


@dataclass
class Option:
    settings: Settings
    cost: float
    design: Outline | None = None  # once it is proven
    otherwise: "Option | None" = None  # if it does not serve


Choices = dict[Member, dict[Kinds, Option]]


def _designed(order: tuple[Job, Settings, bool]) -> Outline | None:
    return outline(order[0], order[1], rigid=order[2])


def _settle(
    choices: Choices, prices: Mapping[Hashable, float], pool: Pool, *, reprice: bool = True
) -> dict[Member, Kinds]:
    """Choose on estimates, design what is chosen, and choose again, until all that is chosen is proven."""
    while True:
        users = [{needs: each.cost for needs, each in options.items()} for options in choices.values()]
        chosen = dict(zip(choices, cover(users, prices), strict=True))
        doubtful = [(member, needs) for member, needs in chosen.items() if choices[member][needs].design is None]
        if not doubtful:
            return chosen
        orders = [
            (member.job, {**member.settings, **choices[member][needs].settings}, False) for member, needs in doubtful
        ]
        for (member, needs), design in zip(doubtful, pool.map(_designed, orders), strict=True):
            if design and member.serves(design):
                option = choices[member][needs]
                option.design, option.cost = design, design.mass if reprice else option.cost
            elif otherwise := choices[member][needs].otherwise:
                choices[member][needs] = otherwise
            else:
                del choices[member][needs]


def _adopt(member: Member, option: Option) -> None:
    assert option.design is not None
    member.unproven = [*member.unproven, member.settings] if option.design is member.design else []
    member.settings, member.design = {**member.settings, **option.settings}, option.design


def _sizes_to_try(member: Member, widths: Sequence[float], speeds: Sequence[float]) -> Iterator[Settings]:
    own, given = member.separate.size, member.separate.given
    width, speed = float(own[B.name]), float(own[v.name])
    for other, faster in product(widths, dict.fromkeys([*speeds, speed])):
        is_near = NEAR_WIDTH[0] <= other / width <= NEAR_WIDTH[1] and NEAR_SPEED[0] <= faster / speed <= NEAR_SPEED[1]
        keeps = (other == width or B.name not in given) and (faster == speed or v.name not in given)
        keeps &= faster <= max(member.separate.fastest, speed)
        if is_near and keeps and member.separate.fill <= HOPELESS * (other / width) ** 2 * faster / speed:
            yield {B.name: other, v.name: faster}


def _of_size(design: Outline, families: Sequence[str]) -> float:
    """The mass of the heaviest spare of each of these families."""
    places = design.places.values()
    return sum(max((each.spare for each in places if each.article.family == own), default=0) for own in families)


def _size_prices(designs: Sequence[Outline]) -> dict[Hashable, float]:
    """A width needs a spare belt, idlers and two pulleys, and a speed a spare gear unit."""
    of_width = (articles.BELTS, articles.IDLERS, articles.DRIVE_PULLEYS, articles.PULLEYS)
    gears = fmean([mass for each in designs if (mass := _of_size(each, [articles.GEAR_UNITS]))] or [0])
    prices: dict[Hashable, float] = {(v.name, each.size[v.name]): gears for each in designs}
    for width in sorted({float(each.size[B.name]) for each in designs}):
        prices[B.name, width] = fmean(_of_size(each, of_width) for each in designs if each.size[B.name] == width)
    return prices


def _widths_and_speeds(members: Sequence[Member], spares: float, pool: Pool) -> None:
    """These are compared with a rigid belt, and what is chosen is then designed in full."""
    members = [each for each in members if each.separate.size]
    widths = sorted({float(each.separate.size[B.name]) for each in members})
    speeds = [
        speed
        for speed, _count in Counter(float(each.separate.size[v.name]) for each in members).most_common(MOST_SPEEDS)
    ]
    tried = [(member, size) for member in members if member.is_free for size in _sizes_to_try(member, widths, speeds)]
    choices: Choices = {
        member: {
            frozenset(member.separate.size.items()): Option(member.separate.size, member.separate.mass, member.separate)
        }
        for member in members
    }
    orders = [(member.job, {**member.settings, **size}, True) for member, size in tried]
    for (member, size), design in zip(tried, pool.map(_designed, orders), strict=True):
        if design and size == member.separate.size:
            choices[member][frozenset(size.items())].cost = design.mass
        elif design and design.passes and not (design.faults - member.separate.faults) & {v.name, "belt.max_fill"}:
            choices[member][frozenset(size.items())] = Option(size, design.mass)
    prices = {kind: spares * mass for kind, mass in _size_prices([each.separate for each in members]).items()}
    for member, needs in _settle(choices, prices, pool, reprice=False).items():
        if member.is_free:
            _adopt(member, choices[member][needs])


def _may_replace(other: Place, own: Place) -> bool:
    is_like = (other.article.family, other.article.group) == (own.article.family, own.article.group)
    if own.article.family == articles.MOTORS and other.sizes[0] > LARGEST_MOTOR * own.sizes[0]:
        return False
    return is_like and all(size >= least - 1e-9 for size, least in zip(other.sizes, own.sizes, strict=True))


def _articles(members: Sequence[Member], name: str, stocked: dict[Article, Place], spares: float, pool: Pool) -> None:
    """Each conveyor may take what another has in this place, or what is `stocked` already for another place."""
    own = {member: member.design.places[name] for member in members if name in member.design.places}
    offered = {place.article: place for place in own.values()} | stocked
    choices: Choices = {}
    for member, place in own.items():
        is_free, mass = member.is_free and not member.separate.places.get(name, place).is_given, member.design.mass
        as_it_is = Option(place.taking(place.article) if is_free else {}, mass, member.design)
        if is_free and place.is_rounded:
            as_it_is = Option(as_it_is.settings, mass, otherwise=Option({}, mass, member.design))
        choices[member] = {frozenset([place.article]): as_it_is}
        for article, other in offered.items():
            if is_free and article != place.article and _may_replace(other, place):
                heavier = max(other.spare - place.spare, 0) * place.spares
                choices[member][frozenset([article])] = Option(place.taking(article), mass + heavier)
    prices: dict[Hashable, float] = {
        each: 0 if each in stocked else spares * place.spare for each, place in offered.items()
    }
    chosen = _settle(choices, prices, pool)
    for member, needs in chosen.items():
        _adopt(member, choices[member][needs])
    stocked |= {article: place for article, place in offered.items() if frozenset([article]) in chosen.values()}


def _one_iron(members: Sequence[Member]) -> None:
    """Pulleys that are otherwise alike all get the stronger housings, if one of them needs those."""
    housed = [
        (member, member.design.places[place].article, name, iron)
        for member in members
        for place, (name, iron) in member.design.irons.items()
    ]
    stronger = {article for _member, article, _name, iron in housed if iron == STRONGER_IRON}
    for member, article, name, _iron in housed:
        if article in stronger and member.is_free and name not in member.separate.given:
            _adopt(member, Option({name: STRONGER_IRON}, member.design.mass, member.design))


def _order_of_places(members: Sequence[Member]) -> list[str]:
    """By family, and within one the heaviest first, whose articles may serve the others."""
    places = [pair for member in members for pair in member.design.places.items()]
    ranked = sorted(places, key=lambda pair: (articles.TITLES.index(pair[1].article.family), -pair[1].spare))
    return list(dict.fromkeys(name for name, _place in ranked))


def _in_use(order: tuple[Job, Settings]) -> Settings:
    """Without the size of a shaft's second end, if the pulley came from a conveyor that has one and this has none."""
    job, settings = order
    if DRIVE.far_end.diameter.name not in settings:
        return settings
    items = direct.calculate(*direct.validated(replace(job, settings=typed(settings))), "none").to_dict()["open_items"]
    unused = {item["name"] for item in items if item["kind"] == "unused"}
    return {name: value for name, value in settings.items() if name not in unused}


def standardise(jobs: Sequence[Job], spares: float, pool: Pool, progress: Callable[[int, int], None]) -> list[Settings]:
    """What each conveyor's brief must give. One that fails, stands or is on order gets nothing.

    Each further kind counts as much as the mass of so many `spares`.
    """
    separate = pool.map(_designed, [(job, {}, False) for job in jobs])
    found = [design and Member(job, design, design, design.layout) for job, design in zip(jobs, separate, strict=True)]
    members = [each for each in found if each]
    _widths_and_speeds(members, spares, pool)
    stocked: dict[Article, Place] = {}
    for done, name in enumerate(names := _order_of_places(members), 1):
        progress(done, len(names) + 1)
        _articles(members, name, stocked, spares, pool)
    _one_iron(members)
    while doubtful := [each for each in members if each.is_free and each.unproven]:
        orders = [(each.job, each.settings, False) for each in doubtful]
        for member, design in zip(doubtful, pool.map(_designed, orders), strict=True):
            if member.serves(design):
                member.unproven = []
            else:  # which is rare: giving back what the design chose has changed it
                member.settings = member.unproven.pop()
    chosen = [
        {name: value for name, value in each.settings.items() if name not in each.separate.given}
        if each and each.is_free
        else {}
        for each in found
    ]
    return list(pool.map(_in_use, list(zip(jobs, chosen, strict=True))))
