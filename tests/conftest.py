import pytest
from django.db import connection
from django.test import Client
from hypothesis import HealthCheck, settings
from rest_framework.test import APIClient

from config import demonstration
from core.commission.services import save_commission
from tariffs.models import Regulation
from tariffs.services.regulations import load_shipped
from tests.database import thawed
from tests.rpo.books import Books
from tests.sealing import Guard

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"db", "transactional_db"} & set(item.fixturenames):
            item.add_marker("database")


@pytest.fixture(scope="session", autouse=True)
def _let_django_empty_frozen_tables():
    operations = type(connection.ops)
    flush = operations.execute_sql_flush

    def flush_thawed(self, statements):
        with thawed():
            flush(self, statements)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(operations, "execute_sql_flush", flush_thawed)
        yield


@pytest.fixture(autouse=True)
def _every_write_is_sealed(request):
    if request.node.get_closest_marker("database") is None:
        yield
        return
    with connection.execute_wrapper(guard := Guard()):
        yield
    assert guard.unsealed() == set()


@pytest.fixture
def people(db):
    """The commission, and one person for each of the demonstration's user names."""
    save_commission(None, demonstration.COMMISSION)
    return demonstration.add_people()


@pytest.fixture
def staff(people):
    return people["staff"]


@pytest.fixture
def regulations(people):
    return {regulation.slug: regulation for regulation in load_shipped(Regulation.Status.PUBLISHED)}


@pytest.fixture
def tripura(regulations):
    return regulations["tripura-2015"]


@pytest.fixture
def arunachal(regulations):
    return regulations["arunachal-2018"]


@pytest.fixture
def books(people):
    """Tripura's regime from 2018-19, with the licensee and the captive user in the register."""
    return Books(people)


def _signing_in(client_class, people):
    def client_of(username=None):
        client = client_class()
        if username:
            client.force_login(people[username])
        return client

    return client_of


@pytest.fixture
def web(people):
    """web("staff") is a browser signed in as staff, and web() is a visitor's."""
    return _signing_in(Client, people)


@pytest.fixture
def api(people):
    return _signing_in(APIClient, people)
