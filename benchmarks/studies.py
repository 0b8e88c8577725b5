"""Studies against one check, on one core against two, and their memory as they grow."""

import tempfile
from pathlib import Path

from measure import PRUMO, ROOT, Scoreboard, cost, medians

TOWER = """
[studies.s]
report = ["stability.x.gamma_z", "stability.y.gamma_z"]
vary = {{ "sections.column.h" = {depths}, "sections.beam.h" = {beams} }}
"""


def project(folder, text):
    folder.mkdir()
    (folder / "project.toml").write_text(text, encoding="utf-8")
    return folder


def main(scratch):
    board, office = Scoreboard(), (ROOT / "projects" / "office-study" / "project.toml").read_text(encoding="utf-8")
    one, sixteen = (
        project(scratch / str(n), office.partition(f"[studies.{end}")[0]) for n, end in enumerate(("", "concrete"))
    )
    single, study = medians([[*PRUMO, "check", one], [*PRUMO, "check", sixteen]], 5)
    board.add("the office's 16 variants, against one check", study.seconds, single.seconds, at_most=3)

    survey, single = medians([[*PRUMO, "check", ROOT / "projects" / name] for name in ("wind-earthquake", "office")], 5)
    board.add("6804 cases of wind against earthquake, against one check", survey.seconds, single.seconds, at_most=10)

    frame = (ROOT / "tests" / "cases" / "office-3d" / "project.toml").read_text(encoding="utf-8")
    few, many = (
        project(scratch / str(n), frame + TOWER.format(depths=[*range(70, 90)], beams=[*range(40, 40 + n // 20)]))
        for n in (20, 200)
    )
    serial, parallel = (cost(*PRUMO, "check", many, "--jobs", jobs) for jobs in (1, 2))
    board.add("200 space frames on two cores, against one", parallel.seconds, serial.seconds, at_least=1.7)
    board.add(
        "memory of 200, against 20",
        parallel.gigabytes,
        cost(*PRUMO, "check", few, "--jobs", 2).gigabytes,
        "GB",
        at_most=1.2,
    )
    board.finish()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
