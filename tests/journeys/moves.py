"""What a person does on a page, by what they read on it."""

from core.years import today


def follow(page, *labels):
    for label in labels:
        page.get_by_role("link", name=label, exact=True).first.click()


def press(page, button, typed=None):
    for label, text in (typed or {}).items():
        page.get_by_label(label).first.fill(text)
    page.get_by_role("button", name=button, exact=True).click()


def step(page, label, typed=None):
    follow(page, label)
    press(page, label, typed)


def notice(page):
    step(page, "Give notice", {"Last date": str(today())})


def issue(visit, proceeding):
    member = visit("member")
    member.goto(proceeding)
    step(member, "Issue the order")
    follow(member, "Read the order")
    return member.url
