"""`reachlib app`: serve Reach Lab."""

import argparse
import socket

from reachlib.api.samples import APP_FOLDER
from reachlib.cli.progress import say
from reachlib.core.errors import OptionError
from reachlib.jobs.ahead import compile_in_background

LOOPBACK = ("localhost", "127.0.0.1", "::1")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=int, help="the port (default: 8501, or the next free one)")
    parser.add_argument(
        "--host",
        nargs="?",
        const="0.0.0.0",
        default="localhost",
        metavar="ADDRESS",
        help="serve other machines too, on this address or on all; there is no login",
    )
    parser.add_argument("--headless", action="store_true", help="do not open a browser")


def run(args: argparse.Namespace) -> int:
    _check_address(args.host, args.port)
    if args.host not in LOOPBACK:
        say("Anyone who can reach this address can use the app, upload graphs and start races.")
    compile_in_background()
    from streamlit import net_util
    from streamlit.web import cli

    # Streamlit would ask an outside service for this machine's public address: to print it at the
    # start, and again to judge a request from another origin. No option turns both off.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    flags = [f"--server.address={args.host}", "--browser.gatherUsageStats=false"]
    flags += [f"--server.port={args.port}"] * (args.port is not None)
    flags += ["--server.headless=true"] * args.headless
    cli.main(["run", str(APP_FOLDER / "app.py"), *flags], "streamlit", standalone_mode=False)
    return 0


def _check_address(host: str, port: int | None) -> None:
    if port is not None and not 0 < port < 2**16:
        raise OptionError(f"A port is a number from 1 to 65535, not {port}.")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        socket.create_server((host, port or 0), family=family).close()
    except OSError as error:
        where = host if port is None else f"{host}:{port}"
        cause = (error.strerror or str(error)).split(" (")[0]
        raise OptionError(f"Cannot serve on {where}: {cause}.") from None
