"""Reading and filling in pages as a person would, without a browser."""

from bs4 import BeautifulSoup


def soup(response):
    return BeautifulSoup(response.content, "html.parser")


def text_of(element):
    return " ".join(element.get_text().split())


def words(response):
    return text_of(soup(response).main)


def errors(response):
    return [text_of(item) for item in soup(response).select(".error-summary li")]


def row(response, heading):
    """The cells of the first table row with this heading."""
    for found in soup(response).select("tbody tr"):
        if found.th and found.td and text_of(found.th).startswith(heading):
            return [text_of(cell) for cell in found.select("td")]
    raise AssertionError(f"No row is headed {heading!r}")


def link(response, label):
    for found in soup(response).select("main a"):
        if text_of(found).startswith(label):
            return found["href"]
    raise AssertionError(f"No link reads {label!r}")


def values_in(form):
    data = {}
    for control in form.select("input[name], select[name], textarea[name]"):
        values = data.setdefault(control["name"], [])
        if control.name == "select":
            option = control.select_one("option[selected]") or control.option
            values.append(option.get("value", option.text))
        elif control.name == "textarea":
            values.append(control.text.removeprefix("\n"))
        elif control.get("type") not in ("checkbox", "radio", "file") or control.has_attr("checked"):
            values.append(control.get("value", "on" if control.has_attr("checked") else ""))
    return data


def submit(client, url, typed=None, *, button=None):
    """Open a page and send one of its forms as it stands, but for what is typed. `button` picks among forms."""
    page = client.get(url, follow=True) if isinstance(url, str) else url
    assert page.status_code == 200, page.status_code
    pressed = next(each for each in soup(page).select("main form button") if button in (None, text_of(each)))
    form = pressed.find_parent("form")
    data = values_in(form)
    assert set(typed or {}) <= set(data), f"The form has no {set(typed) - set(data)}"
    data |= (typed or {}) | ({pressed["name"]: pressed.get("value", "")} if pressed.has_attr("name") else {})
    here = page.wsgi_request
    if form.get("method") == "post":
        return client.post(form.get("action", here.get_full_path()), data, follow=True)
    return client.get(form.get("action", here.path), data, follow=True)
