"""Which pages are calculators. An endpoint is one if it is a `CalculatorEndpoint`."""

from collections.abc import Callable
from typing import Any, TypeVar

View = TypeVar("View", bound=Callable[..., Any])


def calculator(view: View) -> View:
    """For a page that computes whenever it is opened."""
    view.computes = lambda method: True  # type: ignore[attr-defined]
    return view


def calculator_form(view: View) -> View:
    """For a page that is an empty form until it is sent."""
    view.computes = lambda method: method == "POST"  # type: ignore[attr-defined]
    return view


def computes(view: Any, method: str | None) -> bool:
    marked = getattr(view, "view_class", view)
    return hasattr(marked, "computes") and marked.computes(method)
