"""Which kinds to stock, so that each user's cheapest option and one price for each kind add up to the minimum.

This is the uncapacitated facility location problem. A local search is followed by branch and bound.
"""

import math
from collections.abc import Hashable, Mapping, Sequence
from itertools import product
from typing import TypeAlias

Kinds: TypeAlias = frozenset[Hashable]
Options: TypeAlias = Mapping[Kinds, float]  # the cost of each option of one user, by the kinds that it needs
MOST_NODES = 5000  # after which the best so far stands; 12 kinds never need as many


def _cheapest(options: Options, stocked: Kinds) -> Kinds | None:
    """Of equally cheap ones, the first."""
    return min((needs for needs in options if needs <= stocked), key=options.__getitem__, default=None)


class _Search:
    def __init__(self, users: Sequence[Options], prices: Mapping[Hashable, float]) -> None:
        self.users = [sorted(options.items(), key=lambda option: option[1]) for options in users]
        self.prices = prices
        self.kinds = [kind for kind in prices if any(kind in needs for options in users for needs in options)]
        self.best, self.nodes = frozenset(self.kinds), 0
        self.least = self.total(self.best)

    def use(self, stocked: Kinds) -> float:
        return sum(next((cost for needs, cost in user if needs <= stocked), math.inf) for user in self.users)

    def total(self, stocked: Kinds) -> float:
        return self.use(stocked) + sum(self.prices[kind] for kind in self.kinds if kind in stocked)

    def offer(self, stocked: Kinds) -> bool:
        if is_better := (total := self.total(stocked)) < self.least - 1e-9:
            self.best, self.least = stocked, total
        return is_better

    def improve(self) -> None:
        """Drop a kind, add one, or exchange two, for as long as that helps."""
        while True:
            inside = [{kind} for kind in self.kinds if kind in self.best]
            outside = [{kind} for kind in self.kinds if kind not in self.best]
            moves = product([set(), *outside], [*inside, set()])
            if not any(self.offer(self.best - dropped | added) for added, dropped in moves):
                return

    def branch(self, at: int, allowed: Kinds, paid: float) -> None:
        """The kinds before `at` are decided. No choice of the others costs less than having them all for nothing."""
        self.nodes += 1
        if self.nodes > MOST_NODES or paid + self.use(allowed) >= self.least - 1e-9:
            return
        if at == len(self.kinds):
            self.offer(allowed)
            return
        self.branch(at + 1, allowed - {self.kinds[at]}, paid)
        self.branch(at + 1, allowed, paid + self.prices[self.kinds[at]])


def cover(users: Sequence[Options], prices: Mapping[Hashable, float]) -> list[Kinds]:
    """The option of each user, which must have at least one."""
    search = _Search(users, prices)
    search.improve()
    search.branch(0, frozenset(search.kinds), 0)
    return [needs for options in users if (needs := _cheapest(options, search.best)) is not None]
