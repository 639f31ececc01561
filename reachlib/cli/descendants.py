"""`reachlib descendants FILE NODE`."""

import argparse

from reachlib.cli.relatives import add_arguments, list_relatives

__all__ = ["add_arguments", "run"]


def run(args: argparse.Namespace) -> int:
    return list_relatives(args, "descendant")
