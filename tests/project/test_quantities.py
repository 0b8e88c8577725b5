import pytest
from hypothesis import given
from hypothesis import strategies as st

from prumo.project.quantities import read_quantity
from prumo.project.schema.fields import Quantity
from prumo.trace.units import CM, KN, KN_M2, M_S


@pytest.mark.parametrize(
    ("text", "number", "unit"),
    [
        ("20 cm", 0.2, "m"),
        ("2,5 kN/m²", 2.5, "kN/m²"),
        ("2.5 kN/m2", 2.5, "kN/m²"),
        ("2.5KN/m^2", 2.5, "kN/m²"),
        ("1,2 tf", 11.76798, "kN"),
        ("250 kgf/m²", 2.4516625, "kN/m²"),
        ("1.250,5 kN", 1250.5, "kN"),
        ("1,250.5 kN", 1250.5, "kN"),
        ("1.250.000 N", 1250, "kN"),
        ("25\u00a0200\u00a0MPa", 25.2e6, "kN/m²"),
        ("0.125 m", 0.125, "m"),
        ("162 km/h", 45, "m/s"),
        ("−3 kN.m", -3, "kN·m"),
        ("18920 cm⁴", 1.892e-4, "m⁴"),
        ("2e5 mpa", 2e8, "kN/m²"),
        ("0,5 %", 0.005, ""),
    ],
)
def test_quantities(text, number, unit):
    reading = read_quantity(text)
    assert (reading.number, str(reading.dimension)) == (pytest.approx(number), unit)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1.250 kN", "ambiguous"),
        ("1,250 kN", "ambiguous"),
        ("1.2.3 m", "not a number"),
        ("12,34,5 m", "not a number"),
        ("250 kg/m²", "kgf"),
        ("20 cms", '"cm"'),
        ("nan", "not a quantity"),
        ("2 m**9**9**9", "not a unit"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(ValueError, match=cause):
        read_quantity(text)


def test_a_decimal_comma_is_taken_only_where_thousands_are_implausible():
    assert Quantity(KN_M2, 0, 60).read("10,435 kN/m²") == 10.435
    for kind, text in ((Quantity(KN_M2, 0, 60), "10.435 kN/m²"), (Quantity(KN, 0, 1e5), "1,250 kN")):
        with pytest.raises(ValueError, match="ambiguous"):
            kind.read(text)


@pytest.mark.parametrize(
    ("kind", "given", "advice"),
    [
        (Quantity(CM, 8, 1500), 0.2, '"0.2 m"'),
        (Quantity(M_S, 25, 65), 350, "35 m/s"),
        (Quantity(CM, 8, 1500), -20, "sign"),
        (Quantity(CM, 8, 1500), "20 kN", "wrong kind of unit"),
        (Quantity(CM, 8, 1500), True, "should be a number"),
        (Quantity(CM, 8, 1500), float("nan"), "finite"),
    ],
)
def test_an_implausible_value_gets_its_likely_cause(kind, given, advice):
    with pytest.raises(ValueError, match=advice):
        kind.read(given)


@given(st.text("0123456789.,-e /*^²kNmcstfPa%", max_size=14))
def test_any_text_is_a_finite_number_or_a_clear_refusal(text):
    try:
        assert abs(read_quantity(text).number) < float("inf")
    except ValueError as error:
        assert '"' in str(error)
