import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from prumo.trace.expression import Constant, Operand, Operation, evaluate
from prumo.trace.formula import CalculationError, formula, working
from prumo.trace.functions import choose, sqrt, total
from prumo.trace.notation import Notation
from prumo.trace.rounding import column_places, digits_to_tell_apart, rounded
from prumo.trace.text import Text
from prumo.trace.units import CM, KN, ONE, Centimetres, Force, Inertia, M, Metres, Moment, Ratio
from prumo.trace.values import stated
from support import calculator

ANY = Text("any")


def value(symbol, number, unit=ONE):
    return stated(symbol, number, unit, ANY, ANY)


def forms(result):
    work = working(result.origin)
    return [Notation(digits).write(work.expression).replace("\u202f", "") for digits in (None, work.digits)]


@formula("I", ANY)
def inertia(b: Centimetres, h: Centimetres) -> Inertia:
    return b * h**3 / 12


@formula("y", ANY)
def piecewise(x: Ratio) -> Ratio:
    return choose((x < 0, 0), (x <= 4, sqrt(x)), otherwise=8 / x)


def test_one_function_gives_the_value_both_forms_and_its_inputs():
    b, h = value("b", 20, CM), value("h", 0.6, M)
    result = inertia(b, h)
    assert result.number == pytest.approx(0.0036)
    assert result.shown == pytest.approx(360000)
    assert forms(result) == ["b·h^3/12", "20·60^3/12"]
    assert list(result.origin.operands()) == [b, h]


def test_the_same_function_runs_on_arrays():
    assert inertia(np.array([0.2, 0.12]), np.array([0.6, 1.0])) == pytest.approx([0.0036, 0.01])
    assert piecewise(np.array([-1.0, 0.0, 2.25, 16.0])) == pytest.approx([0, 0, 1.5, 0.5])


@pytest.mark.parametrize(("x", "taken", "signs"), [(-1, "0", "<"), (2, "√(x)", "≥≤"), (16, "8/x", ">")])
def test_a_piecewise_rule_records_its_branch_and_why(x, taken, signs):
    result = piecewise(value("x", x))
    assert forms(result)[0] == taken
    assert "".join(reason.name for reason in working(result.origin).because) == signs


def test_a_sum_prints_every_term():
    @formula("M", ANY)
    def moment(F: Force, z: Metres) -> Moment:
        return total(F * z)

    result = moment([value("F", 2, KN), value("F", -3, KN)], [value("z", 1, M), value("z", 5, M)])
    assert result.number == -13
    assert forms(result) == ["ΣF·z", "2·1 + (−3)·5"]


@pytest.mark.parametrize("argument", [value("x", 0), np.array([1.0, 0.0])])
def test_an_error_never_becomes_a_number(argument):
    @formula("y", ANY)
    def inverse(x: Ratio) -> Ratio:
        return 1 / x

    with pytest.raises(CalculationError):
        inverse(argument)


def test_an_argument_of_the_wrong_dimension_is_refused():
    with pytest.raises(TypeError, match="cm"):
        inertia(value("b", 20, KN), value("h", 60, CM))


def test_operands_get_more_digits_when_they_cancel():
    @formula("d", ANY)
    def difference(a: Ratio, b: Ratio) -> Ratio:
        return a - b

    assert forms(difference(value("a", 100.0123456), value("b", 100.0001111)))[1] == "100.01235 − 100.00011"


def leaf(number):
    return Operand(value("x", number), ONE)


@pytest.mark.parametrize(
    ("tree", "printed"),
    [
        (leaf(-3) ** 2, "(−3)^2"),
        (-(leaf(3) ** 2), "−3^2"),
        (leaf(1) - (leaf(2) - leaf(3)), "1 − (2 − 3)"),
        (leaf(1) - leaf(2) - leaf(3), "1 − 2 − 3"),
        (leaf(1) / (leaf(2) * leaf(3)), "1/(2·3)"),
        (leaf(1) / leaf(2) * leaf(3), "(1/2)·3"),
        ((leaf(2) ** leaf(3)) ** leaf(2), "(2^3)^2"),
    ],
)
def test_parentheses_are_kept(tree, printed):
    assert Notation(4).write(tree).replace("\u202f", "") == printed


TREES = st.recursive(
    st.integers(-9, 9).filter(bool).flatmap(lambda n: st.sampled_from([leaf(n), Constant(n)])),
    lambda inner: (
        st.builds(lambda name, a, b: Operation(name, (a, b)), st.sampled_from([*"+-*/", "max"]), inner, inner)
        | st.builds(lambda a: -a, inner)
        | st.builds(lambda a, n: a**n, inner, st.sampled_from([2, 3, -1]))
    ),
    max_leaves=8,
)


@given(TREES, st.booleans())
def test_any_printed_expression_reads_back_as_itself(tree, stacked):
    notation = Notation(4)
    notation.stacks_fractions = stacked
    with np.errstate(all="raise"):
        try:
            number = evaluate(tree)
        except FloatingPointError:
            assume(False)
    assert calculator(notation.write(tree)) == pytest.approx(number)


@pytest.mark.parametrize(
    ("number", "printed"),
    [(1.27199, "1.272"), (18281.06, "18281"), (0.85, "0.85"), (1.24988, "1.250"), (-1e-15, "0"), (10.435, "10.435")],
)
def test_rounding(number, printed):
    assert f"{rounded(number):f}" == printed


def test_a_value_just_over_its_limit_does_not_print_as_the_limit():
    assert rounded(1.30004, digits_to_tell_apart(1.30004, 1.3)) > rounded(1.3)


def test_a_column_keeps_figures_for_its_small_entries():
    assert column_places([110.2255, 65.337]) == 1
    assert column_places([1794.23, 59.53]) == 1
    assert column_places([3.0, 30.0]) == 0
