"""Runs commands, and reports each figure as a ratio to a peer measured in the same run."""

import compileall
import os
import platform
import statistics
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[1]
PRUMO = [sys.executable, "-m", "prumo"]


class Cost(NamedTuple):
    seconds: float
    gigabytes: float


# A process starts with its parent's peak memory as its own, so the command is started from a small one.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL).returncode
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024 / 1e9)
sys.exit(status not in (0, 1))
"""


def cost(*command):
    """Wall time, and the peak memory of the largest process. Needs Linux."""
    launched = subprocess.run([sys.executable, "-c", _LAUNCHER, *map(str, command)], capture_output=True, check=True)
    return Cost(*map(float, launched.stdout.split()))


def medians(commands, repeats):
    """The commands take turns, so that a busy moment slows them alike."""
    rounds = [[cost(*command) for command in commands] for _ in range(repeats)]
    return [Cost(*map(statistics.median, zip(*costs, strict=True))) for costs in zip(*rounds, strict=True)]


def difference(own, peer):
    """Of two arrays, in per cent of the largest value."""
    return 100 * abs(own - peer).max() / abs(peer).max()


class Scoreboard:
    def __init__(self):
        self.all_met = True
        # The peers were compiled when they were installed, and a checkout may not be.
        compileall.compile_dir(ROOT / "generator", quiet=1)
        print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")

    def add(self, name, own, peer, unit="s", *, at_most=None, at_least=None):
        """With `at_most`, the ratio is own over peer; with `at_least`, how many times faster."""
        ratio = own / peer if at_most else peer / own
        is_met = ratio <= at_most if at_most else ratio >= at_least
        self.all_met &= is_met
        target = f"at most {at_most}" if at_most else f"at least {at_least}"
        figures = f"{own:.3g} {unit} against {peer:.3g} {unit}"
        print(f"{'ok  ' if is_met else 'MISS'} {name}: {figures}, ratio {ratio:.3g} ({target})", flush=True)

    def agree(self, name, per_cent, allowed):
        self.all_met &= per_cent <= allowed
        print(
            f"{'ok  ' if per_cent <= allowed else 'MISS'}     {name} differ by {per_cent:.2g} % (at most {allowed} %)",
            flush=True,
        )

    def finish(self):
        sys.exit(not self.all_met)
