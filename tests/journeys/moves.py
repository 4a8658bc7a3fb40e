"""What a person does on a page, by what they read on it."""

from core.years import today
from tests.servers import PASSWORD, run, serving


def new_installation(folders):
    """Serves what `niyamak init` makes, for a fixture."""
    home = folders.mktemp("home")
    assert run(home, "init", "--commission", "Example Coastal Commission", "--admin", "admin").returncode == 0
    with serving(home, "serve") as address:
        yield address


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


def invite(visit, admin, username, role, organisation=None):
    follow(admin, "People", "Invite a person")
    admin.get_by_label(role, exact=True).check()
    if organisation:
        admin.get_by_label("Organisation").select_option(label=organisation)
    press(admin, "Invite", {"Full name": f"Example {username}", "User name": username})
    newcomer = visit()
    newcomer.goto(admin.locator("main code").inner_text())
    press(newcomer, "Save password", {"New password": PASSWORD, "New password confirmation": PASSWORD})
    return visit(username)
