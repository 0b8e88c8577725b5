import pytest

from prumo.project.profiles import catalogue, profile_name
from steel import member, project
from support import problems


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("W250x115", "W 250x115"),
        ("W 310 x 44,5", "W 310x44.5"),
        ("w 250 × 115,0 (H)", "W 250x115"),
        ("CVS-300x47", "CVS 300x47"),
        ("2 L 76,2 x 9,5", "2L 76.2x9.52"),
        ("L76x76x9.5", "L 76.2x9.52"),
        ('L 2 1/2" x 1/4"', "L 63.5x6.35"),
        ("L 1.1/2x1/8", "L 38.1x3.18"),
        ('U 6"x12,2', "U 152.4x12.2"),
        ("Ø 12,7", "BR 12.7"),
    ],
)
def test_names_as_engineers_type_them(typed, name):
    assert profile_name(typed) == name


def test_every_name_in_the_catalogue_is_its_own():
    names = list(catalogue())[::7]
    assert [profile_name(name) for name in names] == names


@pytest.mark.parametrize(
    ("typed", "offered"), [("VS 550x90", "VS 550x88"), ("L 50x6", "L 50.8x6.35"), ("L 76x50x6,35", "L ")]
)
def test_a_miss_offers_the_nearest(typed, offered):
    with pytest.raises(ValueError, match=f'Did you mean "{offered}'):
        profile_name(typed)


# Gerdau's tables and the NBR 5884 series, at second hand, in cm. The tolerance is that of their own rounding, and
# for angles and channels also that of the rounded corners, which are left out.
BEAM = "area inertia minor_inertia zx zy torsion_constant warping_constant"
TABLES = [
    ("W 150x13", BEAM, (16.6, 635, 82, 96.4, 25.5, 1.72, 4181), 0.01),
    ("W 310x44.5", BEAM, (57.2, 9997, 855, 712.8, 158, 19.9, 194433), 0.01),
    ("VS 550x88", BEAM, (112.6, 64345, 4168, 2558.6, 505.1, 72.7, 2971144), 0.001),
    ("CS 300x76", BEAM, (97.0, 16894, 5626, 1229.4, 566.9, 44.0, 1162596), 0.001),
    ("U 254x22.77", "area inertia minor_inertia centroid", (29.0, 2800, 95.0, 1.61), 0.015),
    ("L 101.6x12.7", "area inertia rmin centroid", (24.19, 233, 1.98, 3.0), 0.01),
]


@pytest.mark.parametrize(("name", "keys", "listed", "tolerance"), TABLES)
def test_properties_against_the_tables(tmp_path, name, keys, listed, tolerance):
    forces = "axial = -1" if name.startswith("L") else "axial = -1, moment = 1, minor_moment = 0.1"
    values, _ = member(tmp_path, f'material = "a36", profile = "{name}"', f"length = 3, {forces}")
    powers = {"area": 2, "zx": 3, "zy": 3, "warping_constant": 6, "rmin": 1, "centroid": 1}
    found = [values[f"sections.s.{key}"] * 100 ** powers.get(key, 4) for key in keys.split()]
    assert found == pytest.approx(listed, rel=tolerance)


def test_own_profiles_and_plates_equal_the_catalogues(tmp_path):
    keys = "length = 6, axial = -100, moment = 200"
    own = 'profiles."PS 550" = { shape = "welded-i", d = 550, bf = "25 cm", tw = 6.3, tf = 16 }'
    sections = 'profile = "VS 550x88"', 'profile = "ps550"', "plates = { d = 550, bf = 250, tw = 6.3, tf = 16 }"
    ratios = [member(tmp_path, f'material = "a36", {each}', keys, more=own)[0]["interaction"] for each in sections]
    assert ratios == pytest.approx([ratios[0]] * 3)


@pytest.mark.parametrize(
    ("section", "cause"),
    [
        ('profile = "2L 50.8x6.35"', '"gap"'),
        ("plates = { d = 55, bf = 250, tw = 6.3, tf = 16 }", '"55 cm"'),
        ("plates = { d = 100, bf = 100, tw = 6.3, tf = 45 }", "too thick"),
        ("area = 10", '"profile" or "plates"'),
    ],
)
def test_sections_that_cannot_be_checked_are_refused(tmp_path, section, cause):
    text = f'sections.s = {{ material = "a36", {section} }}\nsteel_members.m = {{ section = "s", length = 3 }}'
    assert cause in problems(project(tmp_path, text))[0].message
