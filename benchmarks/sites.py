"""What a user waits for: a saved file in the preview, a large site, and a tall building's PDF."""

import json
import re
import shutil
import statistics
import subprocess
import tempfile
import time
import urllib.request
from pathlib import Path

import pypdfium2
from measure import PRUMO, ROOT, Scoreboard, cost
from towers import project


def edit(folder, mark):
    file = folder / "project.toml"
    file.write_text(file.read_text(encoding="utf-8").replace('title = "', f'title = "{mark}', 1), encoding="utf-8")


def time_to_a_new_page(folder):
    """From saving until the state that the open page asks for has changed, and the page has been fetched.

    Also the time of a check. The two take turns, so that a busy moment slows them alike.
    """
    command, direct = (
        [*PRUMO, "serve", folder, "--port", "0"],
        urllib.request.build_opener(urllib.request.ProxyHandler({})),
    )
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            address = next(found[0] for line in server.stdout if (found := re.search(r"http://\S+/", line)))
            times, checks = [], []
            for build in range(1, 6):
                checks.append(cost(*PRUMO, "check", folder).seconds)
                start = time.perf_counter()
                edit(folder, "x")
                while json.load(direct.open(f"{address}_preview/state"))["build"] <= build:
                    time.sleep(0.05)
                assert b"x" * build in direct.open(f"{address}{folder.name}/index.html").read()
                times.append(time.perf_counter() - start)
            return statistics.median(times), statistics.median(checks)
        finally:
            server.terminate()


def main(scratch):
    board = Scoreboard()
    for name in ("office", "steel-tower", "concrete-office"):
        folder = shutil.copytree(ROOT / "projects" / name, scratch / "preview" / name)
        board.add(f"from saving {name} to its page, against a check", *time_to_a_new_page(folder), at_most=2)

    for count in (25, 100):
        for index in range(count):
            edit(shutil.copytree(ROOT / "projects" / "office", scratch / str(count) / f"p{index}"), index)

    def build(count, jobs):
        return [
            *PRUMO,
            "build",
            scratch / str(count),
            "--no-pdf",
            "--jobs",
            jobs,
            "--out",
            scratch / f"site-{count}-{jobs}",
        ]

    few, serial, parallel = cost(*build(25, 2)), cost(*build(100, 1)), cost(*build(100, 2))
    board.add("100 projects, against 25", parallel.seconds, few.seconds, at_most=4.4)
    board.add("100 projects on two cores, against one", parallel.seconds, serial.seconds, at_least=1.7)
    edit(scratch / "100" / "p50", "x")
    start = time.perf_counter()
    listed = subprocess.run(list(map(str, build(100, 2))), capture_output=True, text=True, check=True).stdout
    board.add("those 100 after one edit, against all", time.perf_counter() - start, parallel.seconds, at_most=0.2)
    assert re.findall(r"^built +(\S+)", listed, re.MULTILINE) == ["p50"]

    tall = cost(*PRUMO, "build", project(scratch / "tall", 40, 8), "--out", scratch / "site")
    pages = len(pypdfium2.PdfDocument(scratch / "site" / "tall" / "memorial.pdf"))
    board.add(f"the 40-storey building's PDF, made in {tall.seconds:.0f} s", pages, 150, "pages", at_most=1)
    board.add("its memory", tall.gigabytes, 2, "GB", at_most=1)
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
