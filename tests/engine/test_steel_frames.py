"""The checks of analysed members, against closed forms and against the same member under given forces."""

import itertools
import math

import pytest

import prumo
from prumo.project.profiles import catalogue
from steel import calculated, member, project
from support import copy_example, problems, write

SECTION = 'material = "a572", profile = "W 310x44.5"'
EI = 2e8 * 9997e-8
GROUP = "steel.groups.s."


def frame(folder, body, section=SECTION, method="none", year=2008):
    head = f"""sections.s = {{ {section} }}
actions.g.kind = "permanent"
analysis = {{ second_order = "{method}", material_imperfection = false }}
combinations = {{ U = {{ g = 1 }}, S = {{ kind = "rare", g = 1 }} }}
[frames.f]
"""
    return project(folder, head + body, year)


def beam(cuts, supports, loads, flipped=()):
    """Along x, with a node at each cut. Every member takes `loads`."""
    nodes = ", ".join(f"{n} = [{x}, 0]" for n, x in enumerate(cuts))
    ends = [[n + 1, n] if n in flipped else [n, n + 1] for n in range(len(cuts) - 1)]
    members = "".join(f'members.m{n} = {{ nodes = {pair}, section = "s" }}\n' for n, pair in enumerate(ends))
    names = [f"m{n}" for n in range(len(ends))]
    loaded = f"loads.g.members = [{{ member = {names}, {loads} }}]"
    return f"nodes = {{ {nodes} }}\n{members}supports = {{ {supports} }}\n{loaded}\n"


def largest_ratio(values):
    return max(value for id, value in values.items() if id.startswith("steel.members.") and id.endswith(".ratio"))


@pytest.mark.parametrize("year", [2008, 2024])
@pytest.mark.parametrize(("cuts", "flipped"), [((0, 6), ()), ((0, 1, 2.5, 6), (1,)), ((0, 3, 6), (0, 1))])
def test_a_simple_beam_however_it_is_cut(tmp_path, cuts, flipped, year):
    body = beam(cuts, f'0 = "pinned", {len(cuts) - 1} = "roller"', "qz = -10", flipped)
    values, _ = calculated(frame(tmp_path, body, year=year))
    alone, _ = member(tmp_path, SECTION, f"length = 6, cb = {12.5 / 11}, moment = 45", year)
    assert largest_ratio(values) == pytest.approx(alone["interaction"], rel=1e-3)
    assert values[f"{GROUP}deflection.value"] == pytest.approx(5 * 10 * 6**4 / 384 / EI, rel=1e-3)
    assert values[f"{GROUP}deflection.limit"] == pytest.approx(6 / 350)


@pytest.mark.parametrize(("flange", "cb"), [(3, 12.5 / (2.5 + 3 * 7 / 16 + 4 * 3 / 4 + 3 * 15 / 16)), (4, 1)])
def test_restraints_that_divide_the_span_give_their_own_cb(tmp_path, flange, cb):
    body = beam((0, 6), '0 = "pinned", 1 = "roller"', "qz = -10")
    values, _ = calculated(frame(tmp_path, body, f"{SECTION}, unbraced.flange = {flange}"))
    assert values["steel.members.f.m0.cb"] == pytest.approx(cb, rel=1e-5)


def test_a_slab_holds_the_top_flange_but_not_the_bottom(tmp_path):
    section, plastic = f"{SECTION}, unbraced.top_flange = 0", 712.8 * 0.345 / 1.1
    sagging, lifted = (
        calculated(frame(tmp_path, beam((0, 8), '0 = "pinned", 1 = "roller"', f"qz = {q}"), section))[0]
        for q in (-5, 5)
    )
    assert largest_ratio(sagging) == pytest.approx(40 / plastic, rel=1e-3)
    assert lifted["steel.members.f.m0.unbraced.flange"] == 8
    unbraced, _ = member(tmp_path, SECTION, f"length = 8, cb = {12.5 / 11}, moment = 40")
    assert largest_ratio(lifted) == pytest.approx(unbraced["interaction"], rel=1e-3)


def test_a_point_load_between_stations_is_not_missed(tmp_path):
    values, _ = calculated(frame(tmp_path, beam((0, 6), '0 = "pinned", 1 = "roller"', "fz = -60, at = 2.13")))
    assert values["steel.members.f.m0.moment"] == pytest.approx(60 * 2.13 * 3.87 / 6)


def test_a_cantilever(tmp_path):
    values, _ = calculated(frame(tmp_path, beam((0, 1.5, 3), '0 = "fixed"', "qz = -10")))
    assert values["steel.members.f.m0.cb"] == 1
    assert values[f"{GROUP}deflection.value"] == pytest.approx(10 * 3**4 / 8 / EI, rel=1e-3)
    assert values[f"{GROUP}deflection.span"] == 6


def test_each_span_of_a_continuous_beam_has_its_own_limit(tmp_path):
    values, _ = calculated(frame(tmp_path, beam((0, 6, 12), '0 = "pinned", 1 = "roller", 2 = "roller"', "qz = -10")))
    assert values[f"{GROUP}deflection.value"] == pytest.approx(10 * 6**4 / 185 / EI, rel=5e-3)
    assert values[f"{GROUP}deflection.span"] == 6


@pytest.mark.parametrize(
    ("method", "amplifier"),
    [
        ("p-delta", lambda u: 8 * (1 / math.cos(u / 2) - 1) / u**2),
        ("none", lambda u: 1 / (1 - u**2 / math.pi**2 / 0.8)),
    ],
)
def test_a_beam_column_bows(tmp_path, method, amplifier):
    body = beam((0, 8), '0 = "pinned", 1 = "roller"', "qz = -5") + "loads.g.nodes.1.fx = -500\n"
    section = f"{SECTION}, unbraced = {{ minor = 1, torsion = 1, flange = 1 }}"
    values, _ = calculated(frame(tmp_path, body, section, method))
    moment = 40 * amplifier(8 * math.sqrt(500 / EI))
    alone, _ = member(tmp_path, section, f"length = 8, axial = -500, moment = {moment}")
    assert largest_ratio(values) == pytest.approx(alone["interaction"], rel=1e-3)


TRUSS = """nodes = { 1 = [0, 0], 2 = [4, 0], 3 = [2, 1.5] }
supports = { 1 = "pinned", 2 = "roller" }
members.a = { nodes = [1, 3], section = "s", type = "TYPE" }
members.b = { nodes = [2, 3], section = "s", type = "TYPE" }
members.c = { nodes = [1, 2], section = "s", type = "TYPE" }
loads.g = { self_weight = true, nodes.3.fz = -60 }
"""
ANGLES = 'material = "a36", profile = "2L 50.8x6.35", gap = 6.3, connection = { type = "welded", length = 120 }'


def test_angles_pass_in_a_truss_but_are_not_checked_where_they_bend(tmp_path):
    values, verdicts = calculated(frame(tmp_path, TRUSS.replace("TYPE", "truss"), ANGLES, "p-delta"))
    assert verdicts[f"{GROUP}strength"] == "pass"
    assert values["steel.members.f.a.compressive_force"] == pytest.approx(50, rel=0.01)
    _, verdicts = calculated(frame(tmp_path, TRUSS.replace("TYPE", "frame"), ANGLES))
    assert verdicts[f"{GROUP}bending"] == "not-calculated"
    assert f"{GROUP}strength" not in verdicts


def test_first_order_forces_are_refused_for_a_frame_that_sways(tmp_path):
    post = 'nodes = { 1 = [0, 0], 2 = [0, 6] }\nmembers.1 = { nodes = [1, 2], section = "s" }\nsupports.1 = "fixed"\n'
    values, verdicts = calculated(frame(tmp_path, post + "loads.g.nodes.2 = { fx = 1, fz = -300 }"))
    u = 6 * math.sqrt(300 / EI)
    assert values["frames.f.sway_ratio"] == pytest.approx(3 * (math.tan(u) - u) / u**3, rel=1e-3)
    assert verdicts["frames.f.method"] == "fail"


def test_the_peak_under_a_short_load_is_not_missed(tmp_path):
    body = beam((0, 12), '0 = "pinned", 1 = "roller"', "qz = -250, from = 6.1, to = 6.4")
    values, _ = calculated(frame(tmp_path, body))
    left = 75 * (12 - 6.25) / 12
    assert values["steel.members.f.m0.moment"] == pytest.approx(left * 6.1 + left**2 / 500, rel=3e-4)


SPACE = """nodes = { 1 = [0, 0, 0], 2 = [5, 0, 0], 3 = [10, 0, 0], 4 = [5, 0, 2] }
supports = { 1 = ["pinned", "rx"], 3 = ["uy", "uz", "rx"], 4 = ["ux", "uy"] }
members.a = { nodes = [1, 2], section = "s" }
members.b = { nodes = [2, 3], section = "s" }
members.post = { nodes = [2, 4], section = "s", type = "truss" }
loads.g.nodes.4.fz = -20
"""


def test_a_pinned_post_neither_braces_nor_supports_the_beam_under_it(tmp_path):
    values, _ = calculated(frame(tmp_path, SPACE))
    assert values["steel.members.f.a.unbraced.flange"] == 10
    assert values[f"{GROUP}deflection.value"] == pytest.approx(20 * 10**3 / 48 / EI, rel=1e-3)


LADDER = """nodes = { 1 = [0, 0], 2 = [0, 4], 3 = [0, 8], 4 = [2, 0], 5 = [2, 4], 6 = [2, 8] }
supports = { 1 = "pinned", 4 = "pinned", 3 = "ux", 6 = "ux" }
members.a = { nodes = [1, 2], section = "s" }
members.b = { nodes = [2, 3], section = "s" }
members.c = { nodes = [4, 5], section = "s" }
members.d = { nodes = [5, 6], section = "s" }
members.tie = { nodes = [2, 5], section = "s", type = "truss" }
loads.g.nodes = { 3.fz = -1000, 6.fz = -1000 }
"""


def test_columns_that_only_hold_each_other_buckle_over_their_whole_height(tmp_path):
    values, _ = calculated(frame(tmp_path, LADDER, method="p-delta"))
    squash = 57.2 * 34.5
    resistance = 0.658 ** (squash / (math.pi**2 * EI / 64)) * squash / 1.1
    assert values["frames.f.mode.ratio"] == pytest.approx(1000 / resistance, rel=2e-3)


def test_sizing_finds_what_trying_every_profile_finds(tmp_path):
    folder = frame(tmp_path, beam((0, 5), '0 = "pinned", 1 = "roller"', "qz = -14") + "[steel]\nsize = true")
    family = sorted((name for name in catalogue() if name.startswith("W ")), key=lambda n: float(n.split("x")[1]))
    passing = (
        name for name in family if prumo.check(folder, settings={"sections.s.profile": name, "steel.size": False}).is_ok
    )
    assert f"are s = {next(passing)}." in " ".join(prumo.check(folder).warnings)


@pytest.fixture
def tower(tmp_path):
    return copy_example("steel-tower", tmp_path / "tower", inputs_only=True)


def test_a_buildings_members_are_all_checked_and_billed(tower):
    values, _ = calculated(tower)
    ratios = {id: value for id, value in values.items() if id.startswith("steel.members.") and id.endswith(".ratio")}
    assert len(ratios) == 6 * (24 + 20 + 18)
    assert values["steel.bill.mass"] == pytest.approx(6 * (72 * 0.110 + 120 * 0.039 + 108 * 0.060), rel=0.01)
    for storey, (left, right) in itertools.product((1, 6), (("A1", "D6"), ("B2", "C5"))):
        assert ratios[f"steel.members.{left}-S{storey}.ratio"] == pytest.approx(
            ratios[f"steel.members.{right}-S{storey}.ratio"]
        )


@pytest.mark.parametrize("method", ["p-delta", "b1-b2", "fictitious-loads"])
def test_a_member_worked_in_full_gives_its_ratio_in_the_table(tower, method):
    names, settings = ["A1-S3", "B2-S6", "A1-A2-L2", "B3-C3-L6"], {"analysis.second_order": method}
    listed, worked = calculated(tower, settings)[0], calculated(tower, settings | {"steel.in_full": names})[0]
    for name in names:
        assert f"steel.members.{name}.interaction" in worked.keys() - listed.keys()
        assert worked[f"steel.members.{name}.ratio"] == pytest.approx(listed[f"steel.members.{name}.ratio"])
    assert '"A1-S3"' in problems(tower, {"steel.in_full": "A1-S33"})[0].message


def test_an_override_on_any_member_reaches_its_group(tower):
    write(tower, "overrides.toml", '[steel.members.A1-S6.compression_resistance]\nvalue = 80\nreason = "Test"')
    assert calculated(tower)[1]["steel.groups.pilar.strength"] == "fail"


def test_a_column_in_an_opening_is_not_held_by_the_missing_floor(tower):
    text = (tower / "project.toml").read_text(encoding="utf-8")
    void = (
        """{ on = ["B1-B3", "A2-C2"], levels = 1, remove = true },\n]\nopenings = [{ region = "A1-C3", levels = 1 }]"""
    )
    write(tower, "project.toml", text.replace('section = "viga_y" },\n]', f'section = "viga_y" }},\n{void}'))
    values, _ = calculated(tower, {"steel.in_full": "B2-S1"})
    assert values["steel.members.B2-S1.unbraced.minor"] == 6


def test_nothing_passes_past_buckling(tower):
    _, verdicts = calculated(tower, {"building.storeys.1.count": 15})
    assert {verdict for id, verdict in verdicts.items() if id.startswith("steel.")} == {"not-calculated"}


def test_first_order_is_not_for_a_column_past_half_its_squash_load(tmp_path):
    post = 'nodes = { 1 = [0, 0], 2 = [0, 1] }\nmembers.1 = { nodes = [1, 2], section = "s" }\nsupports.1 = "fixed"\n'
    values, verdicts = calculated(frame(tmp_path, post + "loads.g.nodes.2 = { fz = -1200 }"))
    assert values["frames.f.squash_ratio"] == pytest.approx(1200 / (57.2 * 34.5), rel=0.01)
    assert verdicts["frames.f.squash"] == "fail"
