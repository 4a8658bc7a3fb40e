"""What surrounds every page: the commission's name, and the menus that this person may use."""

import re
from collections.abc import Iterable
from functools import cache
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse

from core.accounts.access import may_open
from core.accounts.models import User
from core.commission.selectors import commission_name
from rpo.selectors.standing import not_current_notice

_TARIFFS = {
    "Regulations": "tariffs:regulations",
    "Tariff in force": "tariffs:in-force",
    "Rates and indices": "tariffs:series-list",
    "Exchange-rate statements": "tariffs:exchange-statements",
}
_RPO = {
    "Position": "rpo:overview",
    "Entities": "rpo:entities",
    "Returns": "rpo:returns",
    "Deposits": "rpo:deposits",
    "Transfers": "rpo:transfers",
    "Dues": "rpo:demands",
    "Fund": "rpo:fund",
    "Reports": "rpo:reports",
    "Accreditation": "rpo:projects",
    "Charges": "rpo:charges",
    "Published": "rpo:published",
    "Regimes": "rpo:regimes",
    "Calculators": "rpo:calculators",
}
# Each section's label and its pages. It opens at the first that the person may see.
MENU = {
    "Home": {"": "home"},
    "Tariffs": _TARIFFS,
    "RPO": _RPO,
    "Economics": {"": "tariffs:studies"},
    "Proceedings": {"": "proceedings:list"},
    "Orders": {"": "orders:register"},
    "Audit trail": {"": "audit:trail"},
    "People": {"People": "accounts:people", "Organisations": "accounts:organisations"},
    "Email": {"": "notifications:outbox"},
    "Commission": {"": "commission:edit"},
}
# Addresses that belong under a page without starting as its own does.
_ELSEWHERE = dict.fromkeys(("/regulations/", "/standard-method/"), "tariffs:regulations")
# Every page asks for the same two dozen addresses.
_address = cache(reverse)


def _nearest(path: str, urls: Iterable[str]) -> str:
    path = next((_address(route) for start, route in _ELSEWHERE.items() if path.startswith(start)), path)
    return max((url for url in urls if path == url or (url != "/" and path.startswith(url))), key=len, default="")


def _caution(request: HttpRequest, user: object) -> str:
    if not request.path.startswith(("/rpo/", "/proceedings/")) and request.path != "/":
        return ""
    entity = re.match(r"/rpo/entities/(\d{1,18})/", request.path)
    return not_current_notice(user, int(entity[1]) if entity else None)


def frame(request: HttpRequest) -> dict[str, Any]:
    user, menu, submenu = getattr(request, "user", None), list[dict[str, Any]](), list[dict[str, Any]]()
    for section, routes in MENU.items():
        pages = {url: label for label, route in routes.items() if may_open(user, url := _address(route))}
        current = _nearest(request.path, pages)
        if pages:
            menu.append({"label": section, "url": next(iter(pages)), "current": bool(current)})
        if current and len(pages) > 1:
            submenu = [{"label": label, "url": url, "current": url == current} for url, label in pages.items()]
    return {
        "menu": menu,
        "submenu": submenu,
        "unread": user.notifications.filter(is_read=False).count() if isinstance(user, User) else 0,
        "caution": _caution(request, user),
        "commission_name": commission_name,
        "demonstration": settings.DEMONSTRATION,
    }
