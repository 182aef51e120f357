"""jinja2's sandbox, with a limit on the work and the memory that a project's templates and text may take."""

import time
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from jinja2 import TemplateSyntaxError, nodes, pass_context
from jinja2.compiler import CodeGenerator, Frame
from jinja2.exceptions import SecurityError
from jinja2.sandbox import ImmutableSandboxedEnvironment
from jinja2.visitor import NodeTransformer

from beltcalc.dossier.gaps import Gap
from beltcalc.dossier.templating.cache import BUILT_IN

LARGEST_PRODUCT = 100_000
MOST_STEPS = 1_000_000  # a step is a round of a loop, or a value that is printed
# What else costs steps: a call, and each character or item. A page's pictures are printed as text.
CALL, PRINTED, JOINED = 20, 0.001, 0.02
LONGEST = 20  # s of computing, for steps that are few and slow


class RunawayError(SecurityError):
    def __init__(self) -> None:
        super().__init__("this runs without end or makes too much text, so it is stopped")


class _Metered(NodeTransformer):
    """Passes all that can repeat or grow through the filter `_spend`."""

    @staticmethod
    def _spent(value: nodes.Node, each: float, is_loop: bool = False) -> Any:
        arguments = [nodes.Const(each), nodes.Const(is_loop)]
        return nodes.Filter(value, "_spend", arguments, [], None, None).set_lineno(value.lineno)

    def generic_visit(self, node: nodes.Node, *args: Any, **kwargs: Any) -> Any:
        node = super().generic_visit(node)
        match node:
            case nodes.For():
                fixed = sum(len(each.data) for each in node.find_all(nodes.TemplateData))
                node.iter = self._spent(node.iter, 1 + fixed // 10, is_loop=True)
            case nodes.Macro() | nodes.Template() | nodes.Block():
                call = self._spent(nodes.Const(" ", lineno=node.lineno), CALL)
                node.body.insert(0, nodes.ExprStmt(call, lineno=node.lineno))
            case nodes.Output():
                node.nodes = [
                    each if isinstance(each, nodes.TemplateData) else self._spent(each, PRINTED) for each in node.nodes
                ]
            case nodes.Concat() | nodes.Add():
                return self._spent(node, JOINED)
        return node


class _Generator(CodeGenerator):
    def visit_Template(self, node: nodes.Template, frame: Frame | None = None) -> None:
        if not (self.filename or "").startswith(BUILT_IN):
            _Metered().visit(node).set_environment(self.environment)
        super().visit_Template(node, frame)


class Sandbox(ImmutableSandboxedEnvironment):
    """Also refuses the two operators with which one short expression can fill the memory."""

    intercepted_binops = frozenset(["*", "**"])
    code_generator_class = _Generator

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self.filters["_spend"] = pass_context(lambda _context, *arguments: self._spend(*arguments))
        self._safe: dict[tuple[type, str], bool] = {}
        self.start_afresh()

    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        """jinja2 goes by the object's type and the name alone, and takes long over it."""
        if (key := (type(obj), attr)) not in self._safe:
            self._safe[key] = super().is_safe_attribute(obj, attr, value)
        return self._safe[key]

    def start_afresh(self) -> None:
        self._steps, self._deadline = 0.0, time.thread_time() + LONGEST

    @contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """For work that is done once for a file, and so cannot run away however slow the machine is."""
        left = self._deadline - time.thread_time()
        try:
            yield
        finally:
            self._deadline = time.thread_time() + left

    def compile(self, *arguments: Any, **options: Any) -> Any:
        with self.off_the_clock():
            return super().compile(*arguments, **options)

    def _spend(self, value: Any, each: float, is_loop: bool) -> Any:
        """`each` is the cost of one of its characters or items."""
        value = list(value) if is_loop else value
        self._steps += 1 + (each * len(value) if isinstance(value, str | list | tuple) else 0)
        if self._steps > MOST_STEPS or time.thread_time() > self._deadline:
            raise RunawayError
        return value

    def call_binop(self, context: Any, operator: str, left: Any, right: Any) -> Any:
        if operator == "**":
            return left if isinstance(left, Gap) else float(left) ** float(right)
        for sequence, count in ((left, right), (right, left)):
            if hasattr(sequence, "__len__") and isinstance(count, int) and len(sequence) * count > LARGEST_PRODUCT:
                raise SecurityError("this repetition is too long")
        return super().call_binop(context, operator, left, right)


def line_in(error: BaseException, *names: str) -> tuple[str, int]:
    """The template and line at which jinja2 raised `error`."""
    if isinstance(error, TemplateSyntaxError):
        return error.filename or error.name or "", error.lineno
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.startswith(names)]
    return (frames[-1].filename, frames[-1].lineno or 0) if frames else ("", 0)
