from django.db import connection
from django.test.utils import CaptureQueriesContext

from rpo.services.positions import reassess_all
from tests.bench import state


def test_no_list_home_or_entity_page_asks_more_queries_of_a_larger_state(people, web):
    def counts():
        found = {}
        for who, url in state.pages():
            client = web(who)
            with CaptureQueriesContext(connection) as queries:
                assert client.get(url).status_code == 200, url
            found[who, url] = len(queries)
        with CaptureQueriesContext(connection) as queries:
            reassess_all()
        return found | {"re-assessing": len(queries)}

    state.adopt(people)
    state.add_entities(people, 12)
    small = counts()
    state.add_entities(people, 70)
    large = counts()
    assert {page: (small[page], count) for page, count in large.items() if count > min(small[page], 30)} == {}
