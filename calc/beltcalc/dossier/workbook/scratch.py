"""Lays out the workings in one column: a cell for each node that is shared or long, and a range for each list."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from beltcalc.dossier.workbook.workings import WORKED, Workings
from beltcalc.sheet.expression import Tree, evaluate

MOST_INLINE = 8  # operations in one cell of the workings
LONGEST = 3000  # characters as estimated here, well within Excel's 8192
MOST_TERMS = 30  # of Excel's 255
DEEPEST = 30  # of its 64
NEWTON_STEPS = 10
CONDITIONS = ("<", "<=", "=", "<>")


class Line(NamedTuple):
    """`owner` is the index of the first tree that needs it."""

    tree: Tree
    value: Any
    owner: int


def _nodes_in(tree: Tree) -> list[int]:
    """A condition reads each of its sides twice."""
    if tree[0] == "node":
        return [tree[1]]
    found = [index for branch in tree[1:] if isinstance(branch, list) for index in _nodes_in(branch)]
    return found * 2 if tree[0] in CONDITIONS else found


def _after_their_terms(roots: list[int], terms: dict[int, list[int]], done: dict[int, int]) -> Iterator[int]:
    """Without recursion, since a running sum is as deep as the route is long."""
    waiting = [(index, False) for index in reversed(roots)]
    while waiting:
        index, is_ready = waiting.pop()
        if index not in done and is_ready:
            yield index
        elif index not in done:
            waiting += [(index, True), *((each, False) for each in reversed(terms[index]))]


class Scratch:
    """`value_of` gives a cell's value in SI."""

    def __init__(self, workings: Workings, value_of: Callable[[str], Any]) -> None:
        self._value_of, self._own = value_of, set[int]()
        self._next = max(workings.nodes, default=0)
        self.nodes = dict(workings.nodes)
        for index, (tree, value) in workings.nodes.items():
            if tree[0] == "arcinv":
                self.nodes[index] = (self._involute_angle(tree[1]), value)
        self.lines: list[Line] = []
        self.homes: dict[int, tuple[int, int]] = {}  # a node's first and last line

    def value(self, tree: Tree) -> Any:
        if tree[0] == "node":
            return self.nodes[tree[1]][1]
        if tree[0] == "if":  # the other formula may have no value here
            return self.value(tree[2] if self.value(tree[1]) else tree[3])
        if tree[0] in WORKED:
            return WORKED[tree[0]](*map(self.value, tree[1:]))
        return evaluate(tree, self._value_of)

    def _node(self, tree: Tree) -> Tree:
        self._next += 1
        self.nodes[self._next] = (tree, self.value(tree))
        return ["node", self._next]

    def _involute_angle(self, involute: Tree) -> Tree:
        start = ["min", ["root", ["*", ["num", 3, ""], involute], ["num", 3, ""]], ["num", 1.4, ""]]
        angle = self._node(start)
        for _step in range(NEWTON_STEPS):
            error = ["/", ["-", ["inv", angle], involute], ["^", ["tan", angle], ["num", 2, ""]]]
            angle = self._node(["-", angle, error])
        return angle

    def fitted(self, tree: Tree) -> Tree:
        """The tree with whatever one cell cannot hold moved into the workings."""
        return self._fitted(tree)[0]

    def _fitted(self, tree: Tree) -> tuple[Tree, int, int]:
        """With its length and depth."""
        if tree[0] not in WORKED:
            return tree, len(str(tree[-1])) + 20, 0
        kind, terms = tree[0], tree[1:]
        if kind in ("sum", "max", "min") and len(terms) > MOST_TERMS:
            groups = [terms[at : at + MOST_TERMS] for at in range(0, len(terms), MOST_TERMS)]
            terms = [self._kept(self.fitted([kind, *group]) if group[1:] else group[0]) for group in groups]
        parts = [self._fitted(each) for each in terms]
        if kind == "arcinv":
            return self._involute_angle(self._node(parts[0][0])), 30, 0
        length, depth = sum(part[1] for part in parts) + 8, max(part[2] for part in parts) + 1
        if length > LONGEST or depth > DEEPEST:
            return [kind, *(self._kept(part[0]) if part[2] else part[0] for part in parts)], 30 * len(parts), 1
        return [kind, *(part[0] for part in parts)], length, depth

    def _kept(self, tree: Tree) -> Tree:
        """A node that has a cell of its own."""
        node = self._node(tree)
        self._own.add(node[1])
        return node

    def lay_out(self, trees: Iterable[Tree]) -> None:
        """Each node stands under the first of the trees that needs it."""
        roots = list(map(_nodes_in, trees))
        terms = {index: _nodes_in(tree) for index, (tree, _value) in self.nodes.items()}
        uses = Counter(chain(*roots, *terms.values()))
        listed = {each for index, (tree, _value) in self.nodes.items() if tree[0] == "list" for each in terms[index]}
        weights: dict[int, int] = {}  # of the nodes that are written where they are used
        for owner, root in enumerate(roots):
            for index in _after_their_terms(root, terms, weights):
                tree, value = self.nodes[index]
                weights[index] = 1 + sum(weights[each] for each in terms[index])
                if tree[0] == "list":
                    self._list(index, owner)
                elif index in listed:
                    pass  # its list will house it
                elif uses[index] > 1 or weights[index] > MOST_INLINE or tree[0] == "first" or index in self._own:
                    self.homes[index] = (len(self.lines), len(self.lines))
                    self.lines.append(Line(tree, value, owner))
                else:
                    continue
                weights[index] = 0

    def _list(self, index: int, owner: int) -> None:
        (_kind, *terms), values = self.nodes[index]
        self.homes[index] = (len(self.lines), len(self.lines) + len(terms) - 1)
        for term, value in zip(terms, values, strict=True):
            if term[0] == "node" and term[1] not in self.homes:
                self.homes[term[1]] = (len(self.lines), len(self.lines))
                term = self.nodes[term[1]][0]
            self.lines.append(Line(term, value, owner))
