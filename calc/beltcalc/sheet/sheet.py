"""The sheet: the values of one calculation, and the steps and checks that led to them."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from typing import Any, Self, TypeVar

from beltcalc.errors import DesignError, InputError, Problem, Said
from beltcalc.sheet.expression import Condition, DimensionError, Expression, common, names_in
from beltcalc.sheet.solver import EARLY_PASSES, PATIENT_PASSES, Pass, Request
from beltcalc.sheet.steps import Assumption, Check, OpenKind, Origin, Scope, Step
from beltcalc.sheet.text import Amount, Source, Text, Wording, _, phrase
from beltcalc.sheet.variable import EXACT, HIGH, Case, Family, Given, Value, Variable

T = TypeVar("T")
_WORDS = (str, bool)
ROUNDED = 0.02  # a given value this close to the found one is only rounded, as 4 ft is to 1.2 m
ROUNDED_EXACT = 0.005  # the same for one that other values fix: three significant figures
_new = tuple.__new__  # makes a Step with no call into Python, and a design makes thousands


def _alike(first: Any, second: Any) -> bool:
    numbers = isinstance(first, int | float) and isinstance(second, int | float)
    return math.isclose(first, second, rel_tol=1e-9) if numbers else bool(first == second)


class _Showing:
    """Sets whether steps are printed, or with None leaves it. A design enters too many to make each a generator."""

    __slots__ = ("before", "sheet", "shown")

    def __init__(self, sheet: "Sheet", shown: bool | None) -> None:
        self.sheet, self.shown = sheet, shown

    def __enter__(self) -> None:
        self.before = self.sheet._shown
        if self.shown is not None:
            self.sheet._shown = self.shown

    def __exit__(self, *_raised: object) -> None:
        self.sheet._shown = self.before


class Sheet:
    """Records a calculation as it is made. A value given in the brief always wins over the one a step would find."""

    def __init__(self, given: Mapping[str, Given] | None = None, iteration: Pass | None = None) -> None:
        self.given, self.iteration = given or {}, iteration or Pass()
        self.values: dict[str, Any] = {}
        self.steps: list[Step] = []
        self.checks: list[Check] = []
        self.components: dict[Any, dict[str, Any]] = {}  # the line of each part
        self.open_items: list[tuple[OpenKind, str, Wording]] = []
        self.not_covered: list[Wording] = []
        self.notation: Mapping[str, str] = {}
        self.about: dict[str, Any] = {}
        self.used: set[str] = set()
        # Checking a stored design: what it assumed is assumed again, and what would be otherwise is noted.
        self.assumed_before: Mapping[str, Assumption] = {}
        self.assumed_again: dict[str, Value] = {}
        self._ahead: dict[str, Value] = {}
        self._root = self.values
        self._scope: Scope | None = None
        self._part: Family | None = None
        self._scopes: dict[Case, Scope] = {}
        self._shown = True

    # Reading

    def __getitem__(self, term: Expression) -> float:
        """The value of a variable or a formula, in base units."""
        return self.values[term.key] if term.key else (term.quick or term.counted)(self.values)

    def word(self, variable: Variable) -> str:
        return str(self.values[variable.name])

    def has(self, *variables: Variable) -> bool:
        for variable in variables:  # noqa: SIM110
            if variable.name not in self.values:
                return False
        return True

    def shows(self, name: str) -> bool:
        """Whether a summary has the value. A held machine that has no brake holds a torque of zero, which it omits."""
        is_absent = name.endswith(".torque") and name in self.given and self.given[name].revision
        return name in self.values and not (is_absent and not self.given[name].value)

    def is_given(self, variable: Variable) -> bool:
        return variable.name in self.given and (self._scope is None or self._scope.keeps(variable.name))

    def stated(self, variable: Variable, otherwise: Any = None) -> Any:
        """What the brief gives, in the variable's own unit and off the record."""
        return self.given[variable.name].value if self.is_given(variable) else otherwise

    def give_too(self, variable: Variable, other: Variable) -> None:
        """Let what the brief gives for `other` hold for `variable` as well."""
        if self.is_given(other):
            self.given = {**self.given, variable.name: self.given[other.name]}
            self.used.add(other.name)

    def counts(self, excess: float) -> bool:
        """Whether to write a term that is zero unless `excess` is positive. A workbook, which may change, has all."""
        return excess > 0

    # Finding values

    def take(self, variable: Variable) -> bool:
        """Put the brief's value on the sheet if there is one. Says whether the variable now has a value."""
        if (name := variable.name) in self.given and name not in self.values and self.is_given(variable):
            self.put("input", variable, None, "given")
        return name in self.values

    def need(self, *variables: Variable) -> None:
        """Take values that the brief must give."""
        if missing := [variable for variable in variables if not self.take(variable)]:
            raise InputError(
                Problem(
                    Said("missing: give a value (in {unit}, for example)", unit=each.unit)
                    if each.unit
                    else Said("missing: give a value"),
                    each.name,
                )
                for each in missing
            )

    def assume(
        self, variable: Variable, value: Value, why: Wording | None = None, source: Source | None = None
    ) -> None:
        """Use `value`, in the variable's own unit, unless the brief gives another."""
        if not self.take(variable):
            base = value if isinstance(value, _WORDS) else variable.scale.to_base(value)
            base = self._as_before(variable, base) if self.assumed_before else base
            self.put("input", variable, base, "assumed", why, source)

    def _as_before(self, variable: Variable, value: Value) -> Value:
        before = self.assumed_before.get(variable.name) if self._scope is None else None
        if before is None or _alike(before.value, value):
            return value
        if not all(_alike(each, self.values.get(name, each)) for name, each in before.found_from.items()):
            return value  # the same rule may give another answer for other values
        self.assumed_again[variable.name] = value
        return before.value

    def derive(
        self, variable: Variable, formula: Expression, why: Wording | None = None, source: Source | None = None
    ) -> None:
        """Compute a variable. `why` is the sentence that leads into the equation."""
        self.put("formula", variable, self._compute(variable, formula), "derived", why, source, formula=formula)

    def tabulate(self, variable: Variable, formula: Expression) -> None:
        """Compute a variable without printing its equation."""
        with self.tabulated():
            self.derive(variable, formula)

    def record(self, variable: Variable, value: Any, uses: Sequence[Variable]) -> None:
        """Put on the sheet a value, in base units, that was found from `uses` on plain floats."""
        self.put("rating", variable, value, "derived", uses=uses)

    def estimate(self, variable: Variable, formula: Expression, why: Wording | None = None) -> None:
        """Compute a variable by a rule of thumb, which is printed as an assumption."""
        if self.is_given(variable):
            self.take(variable)
        elif (value := self._as_before(variable, found := self._compute(variable, formula))) != found:
            self.put("input", variable, value, "assumed")
        else:
            self.put("formula", variable, value, "assumed", why, formula=formula)

    def solve(self, variable: Variable, formula: Expression, start: float, why: Wording | None = None) -> None:
        """Find the value for which `variable = formula`, by iteration from `start`."""
        value = start
        for _round in range(200):
            self.values[variable.name] = value
            previous, value = value, self._compute(variable, formula)
            if math.isclose(previous, value, rel_tol=1e-12):
                return self.derive(variable, formula, why)
        raise self._impossible(variable, formula, "its iteration does not settle")

    def _compute(self, variable: Variable, formula: Expression) -> float:
        if formula.dimension != variable.dimension:
            try:
                common(variable, formula)
            except DimensionError:
                raise DimensionError(f"the formula for {variable.name} does not give {variable.unit!r}") from None
        try:
            value = (formula.quick or formula.counted)(self.values)
        except KeyError as error:
            raise LookupError(f"{variable.name} needs {error.args[0]}, which has no value yet") from None
        except (ArithmeticError, ValueError) as error:
            raise self._impossible(variable, formula, str(error)) from None
        if not -1e30 < value < 1e30:
            raise self._impossible(variable, formula, Said("the result is out of all proportion"))
        return value

    def _impossible(self, variable: Variable, formula: Expression, reason: str) -> DesignError:
        formulas = {step.variable.name: step.detail.get("formula") for step in self.steps if step.variable}
        names = list(dict.fromkeys(names_in(formula.tree(str))))
        for name in names:  # grows as it goes, nearest inputs first
            if name not in self.given and (earlier := formulas.get(name)):
                names.extend(each for each in dict.fromkeys(names_in(earlier.tree(str))) if each not in names)
        inputs = ", ".join([name for name in names if name in self.given][:6] or list(self.given)[:6])
        return DesignError(
            Said("cannot be computed ({reason}); change one of: {inputs}", reason=reason, inputs=inputs), variable.name
        )

    def put(
        self,
        kind: str,
        variable: Variable,
        value: Any,
        origin: Origin,
        why: Wording | None = None,
        source: Source | None = None,
        **detail: Any,
    ) -> None:
        """Record the step that finds a variable. `value` is in base units."""
        name, scope = variable.name, self._scope
        if name in self.given and (scope is None or scope.keeps(name)):
            self.used.add(name)
            computed, value, origin = value, self.given[name].value, "given"
            if not isinstance(value, _WORDS):
                value = variable.scale.to_base(value)
            if computed is not None and kind != "selection":
                detail["computed"] = computed
                if scope is None:
                    self._warn_if_less_safe(variable, value, computed)
        position = 0 if scope is None else len(scope.found)
        step = (kind, variable, origin, why, source, detail, scope, position, self._shown, self._part)
        self.steps.append(_new(Step, step))
        self.values[name] = value
        if scope is not None:
            scope.found[name] = position
            self._root[scope.case.names[name]] = value
        elif name in self._ahead and self._ahead.pop(name) != value:
            self.iteration.revised[name] = value

    def _warn_if_less_safe(self, variable: Variable, given: Any, computed: Any) -> None:
        rounding = ROUNDED_EXACT if variable.safe == EXACT else ROUNDED
        if variable.safe is None or math.isclose(given, computed, rel_tol=rounding):
            return
        if variable.safe == EXACT or (given < computed) == (variable.safe == HIGH):
            text = _("{meaning}: the given {given} is less safe than the {computed} that the method finds.")
            if variable.safe == EXACT:
                text = _("{meaning}: the given {given} contradicts the {computed} that the other values fix.")
            amount = Amount(computed, variable.unit)
            self.open_item(
                "less-safe",
                variable.name,
                Text(text, meaning=phrase(variable.original.meaning), given=variable, computed=amount),
            )

    def replaced(self, variable: Variable) -> Any:
        """What a step found for a variable whose given value took its place, or None."""
        own = (step for step in reversed(self.steps) if step.variable is variable and step.scope is self._scope)
        return next((step.detail.get("computed") for step in own), None)

    def must_agree(self, variable: Variable) -> None:
        """Refuse a given value that geometry fixes at another, since no such machine can be built."""
        computed = self.replaced(variable)
        if computed is not None and not math.isclose(computed, self[variable], rel_tol=1e-4):
            found = f"{variable.scale.from_base(computed):.6g} {variable.unit}"
            raise DesignError(
                Said("the other values make it {found}: leave it out, or one of them", found=found), variable.name
            )

    # Design loops

    def ahead(self, variable: Variable, first: Value, *, estimate: bool = False, placeholder: bool = False) -> None:
        """Use a value that a later step will find. If that step finds another, the calculation is run again.

        `first` serves the first pass. An `estimate` is a better guess than the last pass's too, and a `placeholder`
        is sure to be wrong.
        """
        name, guesses = variable.name, self.iteration.guesses
        if not self.has(variable):
            guess = first if isinstance(first, str) else variable.scale.to_base(first)
            guess = guess if estimate and self.iteration.number < EARLY_PASSES else guesses.get(name, guess)
            self.put("ahead", variable, None if self.is_given(variable) else guess, "selected")
            self._ahead[name] = self.values[name]
            if placeholder and name not in guesses and not self.is_given(variable):
                self.iteration.revised[name] = guess

    def expected(self, variable: Variable) -> Any:
        """What was last found for a value that is selected or used in advance, or None."""
        return self.iteration.guesses.get(variable.name)

    def kept(self, variable: Variable) -> Any:
        """The choice that the solver holds on to, so as to break a cycle. It is None while choices are free."""
        if self.iteration.number < PATIENT_PASSES:
            return None
        return self.values[variable.name] if variable.name in self.values else self.expected(variable)

    def ask(self, request: Request[T], value: T, *, last_resort: bool = False) -> bool:
        """Have the calculation run again with a request.

        A `last_resort` waits until all else has settled, so this says whether the request was made.
        """
        if last_resort and self.iteration.revised:
            return False
        self.iteration.revised[request.name] = value
        return True

    def asked(self, request: Request[T]) -> T:
        found: T = self.iteration.guesses.get(request.name, request.otherwise)
        return found

    def fork(self, *, reports: bool = False) -> Self:
        """A scratch sheet with the same values, for trying something off the record."""
        scratch = self._blank(self.iteration.repeated(reports=reports))
        scratch.values = scratch._root = self.values.copy()
        scratch.assumed_before = self.assumed_before
        return scratch

    def _blank(self, iteration: Pass) -> Self:
        """copy.copy would slow every later read of both sheets' attributes."""
        return type(self)(self.given, iteration)

    @contextmanager
    def case(self, case: Case | None, keeps: Callable[[str], bool] = lambda name: False) -> Iterator[None]:
        """Work steps again in another case; `variable.at(case)` reads the results afterwards.

        A case that is entered again goes on where it left off.

        Given values describe the main case, so they hold here only for the names that `keeps` accepts.
        """
        if case is None:
            yield
            return
        scope, root, shown = self._scopes.setdefault(case, Scope(case, keeps)), self._root, self._shown
        self.values = root.copy()
        for name in scope.found:
            self.values[name] = root[case.names[name]]
        self._scope, self._shown = scope, False
        try:
            yield
        finally:
            self.values, self._scope, self._shown = root, None, shown

    @contextmanager
    def concerning(self, part: Family | None) -> Iterator[None]:
        """Record the steps of a further part for a table. Its checks and open items take its name and its title."""
        before, self._part = self._part, part
        try:
            with self.tabulated(part is not None):
                yield
        finally:
            self._part = before

    def _named(self, name: str) -> str:
        return self._part.name_of(name) if self._part and not name.startswith(self._part.prefix + ".") else name

    def tabulated(self, active: bool = True) -> AbstractContextManager[None]:
        """Record steps without printing their equations, because a table shows the results."""
        return _Showing(self, False if active else None)

    def printed(self, active: bool = True) -> AbstractContextManager[None]:
        """Print the steps of a case after all, where they differ in kind from the main case's."""
        return _Showing(self, True if active else None)

    # Verdicts

    def check(
        self,
        name: str,
        title: Wording,
        condition: Condition,
        why: Wording | None = None,
        source: Source | None = None,
        advice: Wording | None = None,
    ) -> bool:
        """Record that `demand <= capacity` must hold. `advice` says what to change if it does not."""
        if self._part:
            name, title = self._named(name), self._part.labelled(title)
        check = Check(name, title, self[condition.demand], self[condition.capacity], advice, condition)
        self.checks.append(check)
        if not self.iteration.revised:
            self._add("check", why, source, check=check)
        return check.passed

    def not_checked(self, name: str, text: Wording) -> None:
        """Record a check that cannot be made for lack of input."""
        self.open_item("not-checked", name, text)
        self.note(text)

    def open_item(self, kind: OpenKind, name: str, text: Wording) -> None:
        if self._part:
            name, text = self._named(name), Text(_("For {part}: {text}"), part=self._part.title, text=phrase(text))
        self.open_items.append((kind, name, text))

    def withdraw(self, name: str, *kinds: OpenKind) -> None:
        """Take back the open items of these kinds on a value, where more is now known of it."""
        self.open_items[:] = [item for item in self.open_items if item[1] != name or item[0] not in kinds]

    # The shape of the document

    def chapter(self, name: str, title: Wording, introduction: Wording | None = None) -> None:
        self._add("chapter", introduction, None, id=name, title=title)

    def section(self, name: str, title: Wording, like: Mapping[str, Any] | None = None) -> None:
        """`like`, from `Family.among`, says that it works one of several like parts."""
        if not self.iteration.revised:
            self._add("section", None, None, id=name, title=title, **({"like": like} if like else {}))

    def note(self, text: Wording, source: Source | None = None) -> None:
        if not self.iteration.revised:
            self._add("note", text, source)

    def later_note(self, text: Callable[[], Text]) -> None:
        """A sentence that is worded only if the record is written."""
        self._add("note", None, None, explain=lambda: {"text": text()})

    def figure(self, name: str, drawing: str, caption: Wording, **data: Any) -> None:
        self._add("figure", None, None, id=name, drawing=drawing, caption=caption, data=data)

    def later_figure(self, name: str, drawing: str, caption: Wording, data: Callable[[], dict[str, Any]]) -> None:
        """A figure that stands here, and is drawn from what the later stages have found too."""
        self._add("figure", None, None, id=name, drawing=drawing, caption=caption, explain=lambda: {"data": data()})

    def table(self, name: str, caption: Wording, header: Sequence[Any], rows: Sequence[Sequence[Any]]) -> None:
        """A table whose cells are variables, amounts, Texts, literal strings or None."""
        self._add("table", None, None, id=name, caption=caption, header=header, rows=rows)

    def later_table(
        self, name: str, caption: Wording, header: Sequence[Any], rows: Callable[[], Sequence[Sequence[Any]]]
    ) -> None:
        """A table whose rows are found only if the record is written."""
        self._add("table", None, None, id=name, caption=caption, header=header, explain=lambda: {"rows": rows()})

    def side_by_side(
        self, name: str, caption: Wording, titles: Iterable[Any], rows: Iterable[Sequence[Variable]]
    ) -> None:
        """A table of like parts or cases. A row has their like variables, and is left out if none has a value."""
        cells = [
            [Family.plain_meaning(row[0]), *(each if self.has(each) else None for each in row)]
            for row in rows
            if any(map(self.has, row))
        ]
        self.table(name, caption, [None, *titles], cells)

    def _add(self, kind: str, text: Wording | None, source: Source | None, **detail: Any) -> None:
        if self._part and kind in ("section", "figure", "table"):  # the first part has them
            return
        position = 0 if (scope := self._scope) is None else len(scope.found)
        self.steps.append(
            _new(Step, (kind, None, None, text, source, detail, scope, position, self._shown, self._part))
        )
