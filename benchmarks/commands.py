"""The speed and memory of `prumo check` and `prumo build`."""

import subprocess
import sys
import tempfile
from pathlib import Path

from measure import PRUMO, ROOT, Scoreboard, cost, medians

OFFICE = ROOT / "projects" / "office"

# A whole build in a fresh process, with WeasyPrint's import and its layout timed apart.
SPLIT = """
import sys, time
start = time.perf_counter()
import weasyprint
theirs = time.perf_counter() - start

def timed(function):
    def call(*arguments, **options):
        global theirs
        began = time.perf_counter()
        result = function(*arguments, **options)
        theirs += time.perf_counter() - began
        return result
    return call

weasyprint.HTML.render = timed(weasyprint.HTML.render)
weasyprint.Document.write_pdf = timed(weasyprint.Document.write_pdf)
import prumo
assert prumo.build(*sys.argv[1:]).projects[0].status == "built"
print(time.perf_counter() - start - theirs, theirs)
"""


def main(scratch):
    board = Scoreboard()
    imports = [sys.executable, "-c", "import numpy, scipy.linalg, pydantic"]
    check, peer = medians([[*PRUMO, "check", OFFICE], imports], repeats=9)
    board.add(
        "check of the office, against importing numpy, scipy and pydantic", check.seconds, peer.seconds, at_most=3
    )

    build = [*PRUMO, "build", ROOT / "projects", "--out", scratch / "site"]
    cold = cost(*build)
    (again,) = medians([build], repeats=5)
    board.add("rebuild with no change, against a cold build", again.seconds, cold.seconds, at_most=0.1)
    board.add("memory of the largest worker", cold.gigabytes, 1, "GB", at_most=1)

    split = subprocess.run([sys.executable, "-c", SPLIT, OFFICE, scratch / "split"], capture_output=True, check=True)
    board.add(
        "Prumo's share of the office's PDF build, against WeasyPrint's", *map(float, split.stdout.split()), at_most=1
    )
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
