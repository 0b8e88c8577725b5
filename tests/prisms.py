"""The prisms of Cachuço (2011). `data/` holds a sample of the rows of its tables, with its readings of Ca and ξ."""

import csv
import math

from support import CASES, numbers, write


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def calculate(folder, row, with_readings=True):
    """The base shear and moment of a row of either table."""
    text, height = (CASES / "prism" / "project.toml").read_text(encoding="utf-8"), float(row["h_m"])
    head, wind, seismic = text.partition("[wind]")[0], *text[text.index("[wind]") :].partition("[seismic]")[::2]
    width, action = height / float(row["h_over_b"]), "wind" if "xi" in row else "seismic"
    system = "concrete-walls" if row["f_times_h_m_s"] == "46" else "concrete-frame"
    settings = {"prism.height": height, "prism.size_x": width, "prism.size_y": width / float(row["b_over_d"])}
    settings["prism.frequency_times_height"] = float(row["f_times_h_m_s"] or 26)
    if action == "wind":
        settings |= {"wind.v0": float(row["v0_m_s"]), "wind.terrain": row["terrain"], "wind.structure": system}
    else:
        settings |= {"seismic.zone": int(row["zone"]), "seismic.system": system}
        settings |= {"seismic.ag": float(row["ag_g"]), "seismic.soil": row["soil"]} if row["soil"] else {}
    write(folder, "project.toml", head + (wind if action == "wind" else f"[seismic]{seismic}"))
    read = ("ca", "xi") if action == "wind" and with_readings else ()
    write(
        folder,
        "overrides.toml",
        "".join(f'wind.y.{key} = {{ value = {row[key]}, reason = "Chart." }}\n' for key in read),
    )
    values = numbers(folder, settings)
    return values[f"{action}.y.base_shear"], values[f"{action}.y.base_moment"]


def published(row):
    return float(row["base_shear_kN"]), float(row["base_moment_kNm"])


def rms_error(folder, wind_rows):
    """With Prumo's own Ca and ξ."""
    pairs = [pair for row in wind_rows for pair in zip(calculate(folder, row, False), published(row), strict=True)]
    return math.sqrt(sum((own / theirs - 1) ** 2 for own, theirs in pairs) / len(pairs))
