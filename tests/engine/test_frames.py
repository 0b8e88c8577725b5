import math

import pytest

import prumo
from support import CASES, numbers, problems, write

HEAD = """format = 1
project.title = "Frame"
codes.steel = "NBR 8800:2024"
materials.steel = { type = "steel", grade = "A36" }
sections.bar = { material = "steel", area = 100, inertia = 20000, minor_inertia = 5000, torsion_constant = 900 }
sections.rod = { material = "steel", area = 5 }
actions.a.kind = "permanent"
actions.b.kind = "wind"
analysis.material_imperfection = false
combinations = { A = { a = 1 }, B = { b = 1 }, AB = { a = 1, b = 1 } }
[frames.f]
"""
EI = 4e4
BEAM = 'nodes = { 1 = [0, 0], 2 = [6, 0] }\nmembers.1 = { nodes = [1, 2], section = "bar" }\n'
POST = """nodes = { 1 = [0, 0], 2 = [0, 4] }
members.1 = { nodes = [1, 2], section = "bar" }
supports.1 = "fixed"
levels = [{ z = 4, hold = 2 }]
loads.a.nodes.2.fz = -1000
loads.b.nodes.2.fx = 10
"""


@pytest.fixture
def frame(tmp_path):
    def make(text):
        write(tmp_path, "projects/f/project.toml", HEAD + text)
        return tmp_path / "projects" / "f"

    return make


def test_the_portal_meets_its_references():
    assert prumo.check(CASES / "portal").is_ok


def test_a_simple_beam_and_its_envelope(frame):
    loads = "loads.a.members = [{ member = 1, qz = -10 }]\nloads.b.members = [{ member = 1, fz = 24, at = 2 }]"
    values = numbers(frame(BEAM + 'supports = { 1 = "pinned", 2 = "roller" }\n' + loads))
    member = [values[f"frames.f.A.members.1.{name}"] for name in ("moment", "shear", "deflection", "axial")]
    assert member == pytest.approx([45, 30, 5 * 10 * 6**4 / (384 * EI), 0])
    assert values["frames.f.B.reactions.1.fz"] == pytest.approx(-16)
    assert values["frames.f.B.members.1.moment"] == pytest.approx(32)
    assert values["frames.f.AB.members.1.moment"] == pytest.approx(22**2 / 20)
    assert values["frames.f.envelope.members.1.moment"] == pytest.approx(45)


def test_partial_trapezoid_spring_and_settlement(frame):
    loads = "loads.a.members = [{ member = 1, qz = [-4, -10], from = 1, to = 4 }]\nloads.b.settlements.1.uz = '-2 cm'"
    values = numbers(frame(BEAM + 'supports.1 = "pinned"\nsprings.2.uz = 500\n' + loads))
    reaction = (12 * 2.5 + 9 * 3) / 6
    assert (values["frames.f.A.reactions.2.fz"], values["frames.f.A.nodes.2.uz"]) == pytest.approx(
        (reaction, -reaction / 500)
    )
    assert (values["frames.f.B.nodes.1.uz"], values["frames.f.B.members.1.moment"]) == pytest.approx(
        (-0.02, 0), abs=1e-9
    )


def test_a_load_on_plan_and_self_weight(frame):
    rafter = (
        'nodes = { 1 = [0, 0], 2 = [4, 3] }\nmembers.1 = { nodes = [1, 2], section = "bar" }\nsupports.1 = "fixed"\n'
    )
    values = numbers(
        frame(rafter + "loads.a.self_weight = true\nloads.b.members = [{ member = 1, qz = -2, projected = true }]")
    )
    assert (values["frames.f.A.reactions.1.fz"], values["frames.f.B.reactions.1.fz"]) == pytest.approx((0.785 * 5, 8))


def test_a_bent_cantilever_in_space(frame):
    text = """nodes = { 1 = [0, 0, 0], 2 = [3, 0, 0], 3 = [3, 2, 0] }
members = { 1 = { nodes = [1, 2], section = "bar" }, 2 = { nodes = [2, 3], section = "bar", h_along = [1, 0, 0] } }
supports.1 = "fixed"
loads.a.nodes.3.fz = -1"""
    values = numbers(frame(text))
    assert values["frames.f.A.nodes.3.uz"] == pytest.approx(-(27 / (3 * EI) + 8 / 3e4 + 4 * 3 / (77e6 * 900e-8)))
    assert (values["frames.f.A.members.1.torque"], values["frames.f.A.members.2.minor_moment"]) == pytest.approx((2, 2))


def test_ties_are_solved_for_each_combination_and_never_added_up(frame):
    text = """nodes = { 1 = [0, 0], 2 = [0, 3], 3 = [4, 3], 4 = [4, 0] }
supports = { 1 = "pinned", 4 = "pinned" }
members.c1 = { nodes = [1, 2], section = "bar", type = "truss" }
members.c2 = { nodes = [4, 3], section = "bar", type = "truss" }
members.b = { nodes = [2, 3], section = "bar", type = "truss" }
members.up = { nodes = [1, 3], section = "rod", type = "tie" }
members.down = { nodes = [4, 2], section = "rod", type = "tie" }
loads.a.nodes.2.fx = 8
loads.b.nodes.2.fx = -12"""
    values = numbers(frame(text))
    forces = [values[f"frames.f.{name}.members.{tie}.axial"] for name in ("A", "B", "AB") for tie in ("up", "down")]
    assert forces == pytest.approx([10, 0, 0, 15, 0, 5])


K = math.sqrt(1000 / EI)
FLEXIBILITY = 1000 * 4**2 / (3 * EI)


@pytest.mark.parametrize(
    ("method", "moment"),
    [
        ("none", 40),
        ("p-delta", 10 * math.tan(4 * K) / K),
        ("b1-b2", 40 / (1 - FLEXIBILITY / 0.85)),
        ("fictitious-loads", 40 / (1 - FLEXIBILITY)),
    ],
)
def test_each_method_on_a_cantilever(frame, method, moment):
    values = numbers(frame(POST), {"analysis.second_order": method, "analysis.fictitious_tolerance": 1e-4})
    assert values["frames.f.AB.members.1.moment"] == pytest.approx(moment, rel=1e-4)
    assert values["frames.f.AB.buckling_factor"] == pytest.approx(math.pi**2 * EI / 64 / 1000, rel=1e-5)


def test_gamma_z_on_a_four_storey_cantilever(frame):
    nodes = ", ".join(f"{n} = [0, {n}]" for n in range(5))
    members = ", ".join(f'{n} = {{ nodes = [{n - 1}, {n}], section = "bar" }}' for n in range(1, 5))
    levels = ", ".join(f"{{ z = {n}, hold = {n} }}" for n in range(1, 5))
    text = f'nodes = {{ {nodes} }}\nmembers = {{ {members} }}\nlevels = [{levels}]\nsupports.0 = "fixed"\n'
    values = numbers(
        frame(text + "loads.a.nodes.4.fz = -1000\nloads.b.nodes.4.fx = 10"), {"analysis.second_order": "gamma-z"}
    )
    assert values["frames.f.AB.members.1.moment"] == pytest.approx(40 * 0.95 / (1 - FLEXIBILITY))


def test_medium_sway_reduces_the_stiffness_and_notional_forces_act_each_way(frame):
    settings = {
        "analysis.second_order": "p-delta",
        "analysis.material_imperfection": True,
        "combinations.A.notional": 1,
    }
    k = K / math.sqrt(0.8)
    assert numbers(frame(POST), settings)["frames.f.A.members.1.moment"] == pytest.approx(
        3 * math.tan(4 * k) / k, rel=1e-5
    )


@pytest.mark.parametrize("method", ["none", "p-delta", "b1-b2", "fictitious-loads", "gamma-z"])
def test_past_buckling_is_a_failure_and_no_number(frame, method):
    calculation = prumo.check(frame(POST.replace("-1000", "-9000")), settings={"analysis.second_order": method})
    assert calculation.checks["frames.f.AB.buckling"]["verdict"] == "fail"
    assert not [id for id in calculation.values if id.startswith(("frames.f.AB.members", "frames.f.envelope"))]


def test_the_period_of_a_mass_on_a_cantilever(frame):
    values = numbers(frame(POST), {"dynamics": {}})
    assert values["frames.f.modes.1.period"] == pytest.approx(2 * math.pi * math.sqrt(1000 / 9.80665 * 64 / (3 * EI)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (BEAM + 'supports = { 1 = "roller", 2 = "roller" }', "free to move along x"),
        (BEAM + 'supports.3 = "fixed"', 'no node "3"'),
        (BEAM + 'supports.1 = "fixed"\nloads.a.nodes.2.fy = 1', "out of that plane"),
        (BEAM + 'supports.1 = "fixed"\nloads.a.members = [{ member = 1, fz = 1, at = 7 }]', "6 m long"),
        (BEAM + 'supports.1 = "fixed"\nloads.a.settlements.2.uz = 0.01', "can settle"),
        (BEAM.replace("bar", "rod") + 'supports.1 = "fixed"', "members of this section bend"),
        (BEAM.replace("[6, 0]", "[6,5, 0]") + 'supports.1 = "fixed"', "two numbers"),
    ],
)
def test_refusals(frame, text, cause):
    assert cause in problems(frame(text))[0].message


def test_generated_combinations_leave_out_a_favourable_settlement(frame):
    text = """nodes = { 1 = [0, 0], 2 = [6, 0], 3 = [12, 0] }
members = { 1 = { nodes = [1, 2], section = "bar" }, 2 = { nodes = [2, 3], section = "bar" } }
supports = { 1 = "pinned", 2 = "roller", 3 = "roller" }
loads.a.members = [{ member = [1, 2], qz = -20 }]
loads.b.settlements.2.uz = -0.01"""
    settings = {"combinations": {}, "actions.b": {"kind": "permanent", "category": "settlement"}}
    assert numbers(frame(text), settings)["frames.f.envelope.members.1.moment"] == pytest.approx(1.5 * 20 * 36 / 8)


def test_an_approximate_method_that_misses_a_columns_bowing_is_noted(frame):
    text = """nodes = { 1 = [0, 0], 2 = [0, 4], 3 = [0, 8] }
members = { 1 = { nodes = [1, 2], section = "bar" }, 2 = { nodes = [2, 3], section = "bar" } }
supports.1 = "pinned"
springs.3.ux = 1e7
levels = [{ z = 8, hold = 3 }]
loads.a.nodes.3.fz = -4000
loads.b.nodes.2.fx = 10"""
    warnings = prumo.check(frame(text), settings={"analysis.second_order": "b1-b2"}).warnings
    assert any("AB the method chosen is unsafe" in warning for warning in warnings)


def test_fictitious_forces_push_on_no_support(frame):
    assert numbers(frame(POST), {"analysis.second_order": "fictitious-loads"})[
        "frames.f.AB.reactions.1.fx"
    ] == pytest.approx(-10)


def test_a_steel_frame_that_sways_cannot_be_designed_in_first_order(frame):
    assert prumo.check(frame(POST)).checks["frames.f.method"]["verdict"] == "fail"
