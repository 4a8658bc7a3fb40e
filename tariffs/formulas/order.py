"""Putting lines in the order in which they can be worked out."""

from collections.abc import Callable, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter

from tariffs.formulas.tree import FormulaError, Node, names_in, this_years_names


class CircleError(FormulaError):
    """Each of `lines` reads the next in the same year, and the last reads the first."""

    def __init__(self, lines: list[str]) -> None:
        super().__init__("These lines form a circle.", lines[0])
        self.lines = lines


def reached_from(names: Iterable[str], reads: Callable[[str], Iterable[str]]) -> set[str]:
    """These names, and all that they read, at any remove."""
    reached, waiting = set[str](), list(names)
    while waiting:
        if (each := waiting.pop()) not in reached:
            reached.add(each)
            waiting += reads(each)
    return reached


class Order:
    """Lines that read one another across years are one group, to be worked out together, year by year."""

    def __init__(self, lines: Mapping[str, Node]) -> None:
        self.lines = lines
        self.reads = {key: [each for each in names_in(node) if each in lines] for key, node in lines.items()}
        this_year = {key: [each for each in this_years_names(node) if each in lines] for key, node in lines.items()}
        try:
            within_a_year = list(TopologicalSorter(this_year).static_order())
        except CycleError as error:
            raise CircleError(error.args[1][:0:-1]) from None
        self._reach = {key: reached_from(self.reads[key], self.reads.__getitem__) for key in lines}
        groups = {
            key: tuple(each for each in within_a_year if each == key or (each in reach and key in self._reach[each]))
            for key, reach in self._reach.items()
        }
        # A group reaches all that its sources do, and more.
        self.groups = sorted(dict.fromkeys(groups.values()), key=lambda group: len(self.behind(group)))

    def behind(self, keys: Iterable[str]) -> set[str]:
        """These lines, and all that they rest on."""
        return {each for key in keys for each in (key, *self._reach[key])}

    def is_recurring(self, key: str) -> bool:
        return key in self._reach[key]
