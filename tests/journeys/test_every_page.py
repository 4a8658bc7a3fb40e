"""One page of every kind that each role can reach by links, checked by axe-core and at a phone's width."""

import re
from urllib.parse import urljoin, urlsplit

from axe_playwright_python.base import AXE_SCRIPT
from django.urls import resolve

from tests.access_table import SIGNED_IN
from tests.journeys.moves import follow

FILES = re.compile(r"\.\w+$|/(documents|evidence|proof|file|audit-reports)/(\d+/)?$")
# Routes whose pages differ with these arguments.
VARIED_BY = ("key", "part", "subject", "action")
VISITS_OF_A_KIND = 3  # a page's links depend on its record's state
BARRIERS = """async () => {
    const { violations } = await axe.run({ resultTypes: ["violations"] });
    const serious = violations.filter(each => ["serious", "critical"].includes(each.impact));
    return serious.map(each => `${each.id}: ${each.nodes[0].html.slice(0, 100)}`);
}"""


def kind_of(url):
    match = resolve(urlsplit(url).path)
    varied = () if match.view_name == "proceedings:reword" else VARIED_BY
    return (match.view_name, *(str(match.kwargs[name]) for name in varied if name in match.kwargs))


def faults_of(page, url):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(url)
    if page.evaluate("document.documentElement.scrollWidth") > 390:
        yield f"{url} is wider than a phone"
    page.set_viewport_size({"width": 1366, "height": 768})
    yield from (f"{url}: {barrier}" for barrier in page.evaluate(BARRIERS))


def test_every_kind_of_page_opens_fits_a_phone_and_has_no_serious_barrier(visit):
    checked, faults, console = set(), [], []
    for who in (None, *sorted(SIGNED_IN, reverse=True)):
        page, queue, seen = visit(who, scripts=True), ["/"], {("home",): {"/"}}
        page.on("console", console.append)
        page.add_init_script(AXE_SCRIPT)
        while queue:
            reply = page.request.get(url := queue.pop(0))
            if reply.status != 200:
                faults.append(f"{who} follows a link to {url}, and gets {reply.status}")
            if "html" not in reply.headers["content-type"]:
                continue
            for link in re.findall(r'<a [^>]*href="([/?][^"#]*)', reply.text()):
                link = urljoin(url, link.replace("&amp;", "&"))
                if not (FILES.search(urlsplit(link).path) or link.startswith("/api/")):
                    known = seen.setdefault(kind := kind_of(link), set())
                    if link not in known and len(known) < (
                        1 if kind in checked and not _leads_on(kind) else VISITS_OF_A_KIND
                    ):
                        known.add(link)
                        queue.append(link)
            if (kind := kind_of(reply.url)) not in checked:
                checked.add(kind)
                faults += faults_of(page, url)
    assert faults + [each.text for each in console if each.type == "error"] == []
    assert len(checked) > 130


def _leads_on(kind):
    return kind[0] in ("proceedings:proceeding", "rpo:entity", "rpo:return", "rpo:deposit")


def test_the_fullest_rpo_pages_fit_a_phone_and_have_no_serious_barrier(visit):
    """The test above checks the first page of each kind that it meets, which is often a plain one."""
    page, faults = visit("staff", scripts=True), []
    page.add_init_script(AXE_SCRIPT)
    for links in (
        ("Example Power Distribution Company Limited", "2023-24", "National statement"),
        ("Example Power Distribution Company Limited", "2025-26", "Q4 of 2025-26"),
        ("Example Integrated Steel Limited", "2025-26", "2025-26"),
        ("Example Tea Estates Limited", "2025-26", "TRF-2 of 2026"),
    ):
        follow(page, "RPO", "Entities", links[0])
        for link in links[1:]:
            follow(page, link)
            faults += faults_of(page, page.url)
    assert faults == []


def test_a_return_is_typed_and_submitted_by_keyboard_alone(visit):
    page = visit("captive", scripts=True)

    def tab_to(words):
        for _ in range(200):
            page.keyboard.press("Tab")
            name, outline = page.evaluate(
                "() => { const at = document.activeElement;"
                " return [(at.labels?.[0] ?? at).textContent.trim(), getComputedStyle(at).outlineStyle] }"
            )
            if name.startswith(words):
                assert outline == "solid"
                return
        raise AssertionError(f"The Tab key never reaches “{words}”")

    def enter(words):
        tab_to(words)
        with page.expect_navigation():
            page.keyboard.press("Enter")

    for words in ("RPO", "Revise", "Type the lines"):
        enter(words)
    tab_to("Line 1: Energy")
    page.keyboard.type("4321.5")
    with page.expect_navigation():
        page.keyboard.press("Enter")
    enter("Submit the return")
    assert page.evaluate("document.activeElement.role") == "alert"
    tab_to("Reason for the revision:")
    page.keyboard.press("Enter")
    page.keyboard.type("April was misread.")
    tab_to("I am authorised")
    page.keyboard.press("Space")
    enter("Submit the return")
    assert "Its receipt is RET-" in page.get_by_role("status").inner_text()
