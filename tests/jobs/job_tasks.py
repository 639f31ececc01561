"""Tasks for the tests of jobs, which name them as "tests.jobs.job_tasks:..."."""

import ctypes
import os
import time

import psutil

from reachlib import LimitError
from reachlib.jobs.running import report, restart_clock


def echo(value):
    print("Output that is no message")
    report(niceness=psutil.Process().nice())
    return value


def hang():
    report(pid=os.getpid())
    if os.name == "posix":
        ctypes.PyDLL(None).sleep(600)  # holds the interpreter's lock, as a C++ library may
    time.sleep(600)


def nap_on_borrowed_time():
    restart_clock(600)
    time.sleep(1.2)
    return "rested"


def refuse():
    raise LimitError("That is too much.")


def stumble():
    return 1 / 0
