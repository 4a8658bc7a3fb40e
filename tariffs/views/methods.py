"""The method of a regulation or a class: the standard lines for anyone, and a form for staff to change them."""

from functools import partial
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render

from core.accounts.access import SignedInRequest, allow, public
from core.accounts.roles import Role
from core.web.pages import done, form_page
from tariffs.engine.inputs import Kind, fixed_inputs
from tariffs.engine.own_method import name_of
from tariffs.engine.standard import STANDARD
from tariffs.forms.methods import MethodForm, rows_of, with_example
from tariffs.norms.methods import examples
from tariffs.norms.technologies import HYBRIDS
from tariffs.selectors.methods import StoredMethod
from tariffs.selectors.regulations import regulation_for
from tariffs.services.methods import change_method


@public
def standard_method(request: HttpRequest) -> HttpResponse:
    figures = (each for each in fixed_inputs() if each.kind in (Kind.NUMBER, Kind.WHOLE, Kind.BY_YEAR))
    context = {"lines": list(STANDARD.values()), "inputs": [(name_of(each.key), each) for each in figures]}
    return render(request, "regulations/standard_method.html", context)


@allow(Role.STAFF)
def edit_method(request: SignedInRequest, slug: str, class_slug: str | None = None) -> HttpResponse:
    """`example` adds the rows of a ready example."""
    regulation = regulation_for(request.user, slug)
    owner = get_object_or_404(regulation.classes, slug=class_slug) if class_slug else None
    stored, back = StoredMethod(regulation, class_slug), (owner or regulation).get_absolute_url()
    rows, example = rows_of(stored.norms), examples().get(request.GET.get("example", ""))
    initial = (with_example(rows, example, regulation.first_year) if example else rows) | {"version": stored.version}
    context = {"regulation": regulation, "examples": examples(), "example": example, "owner": owner}
    context["is_hybrid"] = bool(owner and owner.technology in HYBRIDS)
    if example:
        context["kept"] = [row["name"] for row in rows["lines"] if row["name"] in example.method.lines]

    def submit(data: dict[str, Any]) -> HttpResponse | None:
        context["effects"] = change_method(request.user, regulation, data | {"tariff_class": class_slug})
        return None if data["preview"] else done(request, "Saved the method.", back)

    return form_page(
        request,
        partial(MethodForm, norms=stored.norms, first_year=regulation.first_year),
        submit,
        f"The method for {owner or 'every class'}",
        back=back,
        initial=initial,
        template="regulations/method_form.html",
        context=context,
    )
