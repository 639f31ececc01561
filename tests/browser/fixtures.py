"""A running app, and a browser that can reach nothing else."""

import os

import pytest

from benchmarks.browser import Visitor, chromium_path, launch, served
from tests.support import skip_outside_ci


@pytest.fixture(scope="session")
def browser():
    if chromium_path() is None:
        skip_outside_ci("Chromium is not on PATH, and REACHLIB_CHROMIUM does not name it")
    with launch() as running:
        yield running


@pytest.fixture(scope="session")
def app(tmp_path_factory):
    """The app's address. REACHLIB_APP_COMMAND can name an installed `reachlib` to serve it."""
    folder = tmp_path_factory.mktemp("working-folder")
    with served(folder, os.environ.get("REACHLIB_APP_COMMAND")) as server:
        yield server.address
        log = server.log()
    assert "Traceback" not in log and "deprecat" not in log.lower(), log
    assert not list(folder.iterdir()), "the app wrote into its working folder"


@pytest.fixture
def new_visitor(browser, request):
    """Makes visitors, each in a browser context of their own, who must meet no error."""
    visitors = []

    def make(address=None, **options):
        address = request.getfixturevalue("app") if address is None else address
        visitors.append(Visitor(browser, address, **options))
        return visitors[-1]

    yield make
    complaints = [complaint for each in visitors for complaint in each.leave()]
    assert not complaints


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
