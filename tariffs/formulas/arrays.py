"""Working formulas out with NumPy.

Every array has a row for each year and a column for each scenario, or a single row or column where it does not vary.
Broadcasting then lets the same lines compute one tariff or a million.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import reduce
from itertools import product

import numpy as np
from numpy.typing import NDArray

from tariffs.formulas.factored import Array, Factored, factored_product, factored_sum, shifted
from tariffs.formulas.order import Order
from tariffs.formulas.tree import FormulaError, Node

_NEARLY = 2.0**-48  # spreadsheets take figures as equal if they agree to about 15 digits
_SIGNS: dict[str, Callable[..., Array]] = {"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide}
_FACTORED: dict[str, Callable[..., Array | Factored | None]] = {"sum": factored_sum, "product": factored_product}
_TOO_LARGE = "is too large to compute"


class Evaluation(ABC):
    """The lines' values, each worked out when it is first wanted."""

    def __init__(self, order: Order, years: int) -> None:
        self.order, self._years = order, years
        self._held: dict[str, Array | Factored] = {}
        self._filled: dict[str, Array] = {}
        self._line = ""
        self._row: int | None = None  # set while a group is worked out year by year
        self._rows: dict[str, list[Array]] = {}
        self._sums: dict[str, list[Array]] = {}
        self._taken: list[NDArray[np.bool_]] = []  # where each branch that is being worked out is the one taken

    @abstractmethod
    def given(self, name: str) -> Array:
        """The value of a name that is not a line."""

    def __getitem__(self, key: str) -> Array:
        if key not in self._filled:
            if key in self.order.lines and key not in self._held:
                self.reach([key])
            self._filled[key] = self._fill(self._named(key))
        return self._filled[key]

    def of(self, node: Node, row: int) -> Array:
        """Any formula over these lines, in one year."""
        self.reach(self.order.lines)
        self._row = row
        try:
            with np.errstate(all="raise", under="ignore"):
                return self._value(node)
        finally:
            self._row = None

    def reach(self, keys: Iterable[str]) -> None:
        """Work out these lines, and all that they rest on."""
        wanted = self.order.behind(keys)
        with np.errstate(all="raise", under="ignore"):
            for group in self.order.groups:
                if group[0] in wanted and group[0] not in self._held:
                    self.work_out(group)

    def work_out(self, group: Sequence[str]) -> None:
        if not self.order.is_recurring(group[0]):
            self._line = group[0]
            self._held[group[0]] = self._unfilled(self.order.lines[group[0]])
            return
        self._rows = {key: [] for key in group}
        for row, key in product(range(self._years), group):
            self._row, self._line = row, key
            self._rows[key].append(self._value(self.order.lines[key]))
        self._held |= {key: np.vstack(np.broadcast_arrays(*rows)) for key, rows in self._rows.items()}
        self._row, self._rows = None, {}

    def keep_first_year(self, key: str) -> None:
        self._held[key] = self._filled[key] = self[key][:1]

    def _named(self, key: str) -> Array | Factored:
        if key not in self._held:
            self._held[key] = self.given(key)
        return self._held[key]

    def _fill(self, value: Array | Factored) -> Array:
        try:
            return value.filled() if isinstance(value, Factored) else value
        except FloatingPointError:
            raise FormulaError(f"This {_TOO_LARGE}.", self._line) from None

    def _value(self, node: Node) -> Array:
        return self._in_row(node.text, self._row) if node.kind == "name" else self._fill(self._unfilled(node))

    def _unfilled(self, node: Node) -> Array | Factored:
        kind, parts = node.kind, node.parts
        match kind:
            case "number":
                return np.array([[node.value]], dtype=float)
            case "name":
                return self._named(node.text) if self._row is None else self._in_row(node.text, self._row)
            case "IF":
                test = self._value(parts[0]) != 0
                return np.where(test, self._where(test, parts[1]), self._where(~test, parts[2]))
            case "PREVIOUS":
                return self._previous(parts[0].text, parts[1])
            case "CUMULATIVE":
                return self._cumulative(parts[0].text)
        held = [self._unfilled(part) for part in parts]
        if kind in _FACTORED and self._row is None:
            with suppress(FloatingPointError):  # the cells then show where
                if (result := _FACTORED[kind](node.text, held)) is not None:
                    return result
        values = [self._fill(value) for value in held]
        try:
            return _apply(node, values)
        except FloatingPointError:
            return self._despite_faults(node, values)

    def _in_row(self, key: str, row: int | None) -> Array:
        if row is None:
            return self[key]
        if key in self._rows:
            return self._rows[key][row]
        return whole[row : row + 1] if len(whole := self[key]) > 1 else whole

    def _where(self, taken: NDArray[np.bool_], node: Node) -> Array:
        self._taken.append(taken)
        value = self._value(node)
        self._taken.pop()
        return value

    def _previous(self, key: str, first: Node) -> Array | Factored:
        if self._row is not None:
            return self._in_row(key, self._row - 1) if self._row else self._value(first)
        start = self._where((np.arange(self._years) == 0)[:, np.newaxis], first)[:1]
        if isinstance(held := self._named(key), Factored) and (result := shifted(held, start)):
            return result
        earlier = self[key]
        table = np.empty((self._years, max(start.shape[1], earlier.shape[1])))
        table[:1], table[1:] = start, earlier[:-1] if len(earlier) > 1 else earlier
        return table

    def _cumulative(self, key: str) -> Array | Factored:
        try:
            if self._row is not None:
                sums = self._sums.setdefault(key, [])
                for row in range(len(sums), self._row + 1):
                    sums.append(self._in_row(key, row) + (sums[-1] if row else 0))
                return sums[self._row]
            if isinstance(held := self._named(key), Factored):
                return held._replace(by_year=held.by_year.cumsum(axis=0))
            if len(held) == 1 < min(held.size, self._years):
                return Factored(np.arange(1.0, self._years + 1)[:, np.newaxis], held)
            return _running_sum(held, self._years)
        except FloatingPointError:
            raise FormulaError(f"The sum of {key} {_TOO_LARGE}.", self._line) from None

    def _despite_faults(self, node: Node, values: list[Array]) -> Array:
        """A branch that is not taken cannot fail."""
        with np.errstate(all="ignore"):
            result = _apply(node, values)
        is_faulty = ~np.isfinite(result)
        for sign, value in zip(node.text, values, strict=False):
            is_faulty = is_faulty | (value == 0 if sign == "/" else False)
        matters = reduce(np.logical_and, self._taken, is_faulty)
        if not matters.any():
            return np.where(is_faulty, 0, result)
        place = tuple(np.argwhere(matters)[0])
        fault = _fault(node, [np.broadcast_to(value, matters.shape)[place] for value in values])
        raise FormulaError(f"In year {(self._row or place[0]) + 1}, this {fault}.", self._line)


def _running_sum(values: Array, years: int) -> Array:
    result = np.array(np.broadcast_to(values, (years, values.shape[1])))
    if values.shape[1] == 1:
        return result.cumsum(axis=0)
    for row in range(1, years):  # NumPy's own way down a column is several times slower
        result[row] += result[row - 1]
    return result


def _apply(node: Node, values: list[Array]) -> Array:
    first = values[0]
    match node.kind:
        case "sum" | "product":
            return _chain(zip(node.text, values, strict=True))
        case "percent":
            return first / 100
        case "in_percent":
            return first * 100
        case "negative":
            return 0 - first
        case "power":
            return _power(*values)
        case "compare":
            return _compare(node.text, *values)
        case "settled":
            return np.where(np.abs(first) < values[1], 0, first)
        case "ROUND":
            scale = 10.0 ** np.clip(np.trunc(values[1]), -100, 100)
            size = np.abs(first) * scale
            rounded = np.copysign(np.floor(size * (1 + 2.0**-50) + 0.5), first) / scale + 0
            return np.where(size < 1e14, rounded, first)
        case "AND" | "OR":
            join = np.logical_and if node.kind == "AND" else np.logical_or
            return np.asarray(reduce(join, (value != 0 for value in values)), float)
    return reduce(np.minimum if node.kind == "MIN" else np.maximum, values)


def _chain(signed: Iterable[tuple[str, Array]]) -> Array:
    """Small arrays are combined first, so that the large ones are gone over as seldom as may be."""
    (sign, result), *rest = sorted(signed, key=lambda each: each[1].size)
    is_own = sign in "-/"
    if is_own:
        result = _SIGNS[sign](float(sign == "/"), result)
    for sign, value in rest:
        fits = is_own and result.size > 100 and result.shape == np.broadcast_shapes(result.shape, value.shape)
        result, is_own = _SIGNS[sign](result, value, out=result if fits else None), True
    return result


def _power(base: Array, exponent: Array) -> Array:
    """Over many scenarios, a power for every cell would take longer than all the rest."""
    if len(base) == 1 < base.size and exponent.shape[1] == 1 < len(exponent):
        steps = np.diff(exponent[:, 0]).tolist()
        if len(distinct := set(steps)) <= 3 and base.min() > 0:
            factors, result = {step: base[0] ** step for step in distinct}, np.empty((len(exponent), base.size))
            result[0] = base[0] ** exponent[0, 0]
            for row, step in enumerate(steps):
                np.multiply(result[row], factors[step], out=result[row + 1])
            return result
    return base**exponent


def _compare(sign: str, one: Array, other: Array) -> Array:
    is_equal = np.abs(one - other) <= _NEARLY * np.abs(one)
    if sign in ("=", "<>"):
        return np.asarray(is_equal == (sign == "="), float)
    is_beyond = one < other if "<" in sign else one > other
    return (is_beyond | is_equal if "=" in sign else is_beyond & ~is_equal).astype(float)


def _fault(node: Node, values: Sequence[float]) -> str:
    divides = any(sign == "/" and not value for sign, value in zip(node.text, values, strict=False))
    if divides or (node.kind == "power" and not values[0]):
        return "divides by zero. If that can happen, test for it with IF"
    if node.kind == "power" and values[0] < 0 and values[1] % 1:
        return "takes a root of a negative number"
    return _TOO_LARGE
