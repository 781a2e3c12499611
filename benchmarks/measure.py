"""Timing shared by the benchmarks. Each reports ratios between things timed in the same run."""

import os
import subprocess
import sys
import time
from pathlib import Path

TFIV = str(Path(sys.executable).with_name("tfiv"))


def seconds(function):
    start = time.perf_counter()
    function()
    return time.perf_counter() - start


def run(*command):
    """Run a command, and return its peak memory in GB."""
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"This failed: {' '.join(map(str, command))}")
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def fastest(rounds, *functions):
    """The least time of each function. They take turns, so that a busy spell hits all alike."""
    times = [[seconds(function) for function in functions] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def show(what, value, target=""):
    print(f"{what:<66}{value:>8.2f}  {target}", flush=True)
