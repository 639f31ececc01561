"""What the command does whatever its surroundings: the code page, the network, the packages."""

import os
import subprocess
import sys

import pytest

from reachlib.lessons.kit import layout


@pytest.mark.parametrize("words", [["chains", "-"], ["query", "-", "Łódź", "b"]])
def test_redirected_output_is_utf8(words):
    command = [sys.executable, "-m", "reachlib", *words]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    run = subprocess.run(command, input="Łódź,b\n".encode(), capture_output=True, env=environment)
    assert "Łódź -> b" in run.stdout.decode()


SERVE_WITH_A_MOCKED_NETWORK = """
import socket
from unittest import mock
from streamlit import net_util
from streamlit.web import bootstrap, server
from reachlib.cli import main

def start(*arguments, **options):
    bootstrap._print_url(False)
    server.server_util.is_url_from_allowed_origins("http://elsewhere.test")

with (
    mock.patch("requests.get") as get,
    mock.patch.object(net_util, "get_internal_ip", return_value="127.0.0.1"),
    mock.patch.object(socket, "create_server"),
    mock.patch.object(bootstrap, "run", start),
):
    main(["app", "--host", "--headless"])
print("requests:", get.call_count)
"""


def test_serving_other_machines_looks_up_no_public_address():
    printed = subprocess.check_output(
        [sys.executable, "-c", SERVE_WITH_A_MOCKED_NETWORK], text=True
    )
    assert "Network URL" in printed and "requests: 0" in printed


def test_layouts_do_without_fast_sugiyama(monkeypatch):
    monkeypatch.setattr(layout, "fast_sugiyama", None)
    edges = [(70, 71), (70, 72), (71, 73), (72, 73), (70, 73)]
    places = layout.layered(range(70, 75), edges)
    assert len(set(places.values())) == 5
    assert all(places[tail][1] < places[head][1] for tail, head in edges)
