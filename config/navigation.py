"""What surrounds every page: the commission's name, and the menu that this person may use."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse

from core.accounts.access import may_open
from core.accounts.models import User
from core.commission.selectors import commission_name

# Label, route, and the other addresses that belong under it.
MENU = (
    ("Tariffs", "tariffs:regulations", ("/regulations/", "/series/", "/tariff-in-force/", "/exchange-statements/")),
    ("Proceedings", "proceedings:list", ()),
    ("Orders", "orders:register", ()),
    ("Audit trail", "audit:trail", ()),
    ("People", "accounts:people", ("/accounts/organisations/",)),
    ("Commission", "commission:edit", ()),
)


def frame(request: HttpRequest) -> dict[str, Any]:
    menu = [{"label": "Home", "url": "/", "current": request.path == "/"}]
    for label, route, others in MENU:
        url = reverse(route)
        if may_open(getattr(request, "user", None), url):
            menu.append({"label": label, "url": url, "current": request.path.startswith((url, *others))})
    user = getattr(request, "user", None)
    unread = user.notifications.filter(is_read=False).count() if isinstance(user, User) else 0
    return {"menu": menu, "unread": unread, "commission_name": commission_name, "demonstration": settings.DEMONSTRATION}
