"""Odd values in the address and the forms of every page. FUZZ_EXAMPLES makes a longer search."""

import os
from random import Random
from urllib.parse import urljoin

from django.core.files.base import ContentFile
from django.db import transaction
from django.urls import reverse

from tests.pages import soup, values_in
from tests.routes import ALLOWED, ROLES, route_values

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 2))
ODD = [
    *("", " ", "\0", "a\r\nb", "x" * 3000, "%", "<b>", "ऊर्जा", "१२", "²", "[]", "{a: [", "on"),
    *("0", "-1", "1", "0.5", "1e-320", "1e308", "1e999", "nan", "9" * 19, "9" * 5000),
    *("0000-01", "9999-00", "2099-00", "2018-19:Q5", "2018-13", "0001-01-01", "9999-12-31", "2018-02-30"),
]
IN_ANY_ADDRESS = ["page", "year", "period", "q", "as_of", "basis", "entity", "next"]


def requests_for(page, address, random):
    for _ in range(EXAMPLES):
        yield "get", address, {name: random.choice(ODD) for name in random.sample(IN_ANY_ADDRESS, 2)}
    for form in soup(page).select("main form") if page.get("Content-Type", "").startswith("text/html") else ():
        usual, files = values_in(form), {each["name"] for each in form.select("input[type=file]")}
        usual.pop("csrfmiddlewaretoken", None)
        for _ in range(EXAMPLES if usual else 0):
            data = usual | {name: ContentFile(b"%PDF-" + random.randbytes(20), "a.pdf") for name in files}
            # What is required gets something, or no other value would get past the form.
            data |= {each["name"]: "1" for each in form.select("[required]") if data.get(each["name"]) == [""]}
            for name in random.sample(sorted(usual), min(len(usual), random.choice([1, 1, 2]))):
                data[name] = random.choice(ODD)
            if button := random.choice([None, *form.select("button[name]")]):
                data[button["name"]] = button.get("value", "")
            yield form.get("method", "get"), urljoin(address, form.get("action", "")), data


def test_no_page_answers_odd_input_with_a_server_error(people, tripura, web):
    browsers, failures = {role: web(role) for role in ROLES}, []

    def send(browser, method, address, data):
        cookies, browser.raise_request_exception = browser.cookies.output(header="", sep=";"), False
        with transaction.atomic():
            response = getattr(browser, method)(address, data)
            transaction.set_rollback(True)
        browser.cookies.load(cookies)
        if response.status_code >= 500:
            failures.append((method, address, repr(response.exc_info[1])[:200], repr(data)[:300]))
        return response

    for name, values in route_values(people, tripura).items():
        if not name.startswith("api"):
            address, random = reverse(name, kwargs=values), Random(name)
            browser = browsers[next(role for role in ROLES if role in ALLOWED[name])]
            for request in requests_for(send(browser, "get", address, {}), address, random):
                send(browser, *request)
    assert failures == []
