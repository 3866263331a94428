"""Real behaves as Python's own numbers do."""

import math
import numbers
import operator
import random
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np
import pytest

import sturm
from sturm import Real

ROOT2 = Real(2).sqrt()
OPERATORS = "add sub mul truediv floordiv mod lt le eq ne ge gt"


def test_rationals_agree_with_fraction() -> None:
    rng = random.Random(1)
    sample = [
        Fraction(
            rng.choice([-1, 1]) * (rng.getrandbits(rng.choice([3, 63, 64, 200])) + 1),
            rng.choice([1, 2, 7**30]),
        )
        for _ in range(40)
    ]
    for a, b in zip(sample, sample[1:], strict=False):
        for name in OPERATORS.split():
            apply = getattr(operator, name)
            assert apply(Real(a), b) == apply(a, Real(b)) == apply(Real(a), Real(b)) == apply(a, b)
        for apply in (float, int, round, math.floor, math.ceil, abs, hash, bool, operator.neg):
            assert apply(Real(a)) == apply(a)
        assert Real(a).to_fraction() == a and Real(a) ** -3 == a**-3 and round(Real(a), 2) == round(a, 2)
    for quarters in range(-12, 13):
        assert round(Real(quarters) / 4) == round(Fraction(quarters, 4))


def test_every_kind_of_number_is_read_exactly() -> None:
    assert Real(0.1) == Fraction(0.1) != Real("0.1") == Real(Decimal("0.1")) == Fraction(1, 10)
    assert Real(Decimal("-1.5E+30")) == -15 * 10**29 and Real(Decimal("0E-9")) == 0
    assert Real(np.float32(0.1)) == float(np.float32(0.1)) and Real(np.uint64(2**64 - 1)) == 2**64 - 1
    assert Real(np.longdouble(1) / 3) == Fraction(*(np.longdouble(1) / 3).as_integer_ratio())
    for n in (0, -(2**63), 2**63, 2**64, -(7**20000)):
        assert int(Real(n)) == n
    assert isinstance(ROOT2, numbers.Real)


def test_irrational_arithmetic() -> None:
    root3 = Real("sqrt(3)")
    assert (ROOT2 + root3) ** 2 == 5 + 2 * Real(6) ** Fraction(1, 2) and 2 ** Real("1/2") == ROOT2
    assert (ROOT2 + root3).minimal_polynomial() == sturm.Poly("x^4 - 10x^2 + 1")
    assert Real(-8) ** Fraction(2, 3) == 4 and divmod(5, ROOT2) == (3, 5 - 3 * ROOT2)
    assert float(ROOT2) == math.sqrt(2) != ROOT2 and int(-ROOT2) == -1 and round(ROOT2, 3) == Decimal("1.414")
    assert ROOT2.enclosure(2) == (1.25, 1.5) and ROOT2.to_root_of() == (sturm.Poly("x^2 - 2"), 1)
    assert ROOT2.continued_fraction(4) == [1, 2, 2, 2] and ROOT2.convergents(3)[-1] == Fraction(7, 5)


def test_equal_numbers_are_one_key() -> None:
    hidden = sturm.roots("(x^2 - 2)(x^3 - 5)(2x - 1)")
    assert len({hidden[2], ROOT2, Real(8).sqrt() / 2}) == 1
    assert len({hidden[1], 0.5, Fraction(1, 2), Decimal("0.5"), ROOT2 * ROOT2 / 4}) == 1


def test_comparison_with_the_rest() -> None:
    huge = Real(10) ** 400
    assert -math.inf < -huge < huge < math.inf and huge < Decimal("Infinity") and huge > Decimal("1e399")
    assert not any(holds(ROOT2, math.nan) for holds in (operator.eq, operator.lt, operator.ge))
    assert Real(2) == 2 + 0j and Real(2) != 2 + 1j and Real(2) != "2"
    with pytest.raises(OverflowError):
        float(huge)


def test_formats() -> None:
    for value in (0.125, -2.5, 1234567.891, 3e-7):
        for spec in (".2f", ".0f", "12.3f", "+,.1f", "f", ".30f"):
            assert format(Real(value), spec) == format(value, spec)
    with localcontext(prec=60):
        assert f"{ROOT2:.59f}" == f"{ROOT2:.60}" == str(Decimal(2).sqrt()) == str(ROOT2.to_decimal(60))
    assert f"{ROOT2:.3e} {ROOT2:.1%} {Real('1/3'):>5}" == "1.414e+0 141.4%   1/3"
    assert f"{Real(0):.2e} {Real(100):g} {Real('1/4'):.9} {Real(10**9):g}" == "0.00e+0 100 0.25 1e+9"
    assert eval(repr(ROOT2)) == ROOT2


@pytest.mark.parametrize(
    ("action", "kind", "cause"),
    [
        (lambda: 1 / (ROOT2 * ROOT2 - 2), ZeroDivisionError, "zero"),
        (lambda: Real(0) ** -1, ZeroDivisionError, "negative power"),
        (lambda: (-ROOT2).sqrt(), sturm.DomainError, "negative"),
        (lambda: ROOT2.to_fraction(), ValueError, "irrational"),
        (lambda: Real(math.nan), ValueError, "finite"),
        (lambda: Real(Decimal("1e999999999")), sturm.LimitError, "limit"),
        (lambda: ROOT2 ** (10**30), sturm.ArgumentError, "out of range"),
        (lambda: ROOT2.to_decimal(-1), sturm.ArgumentError, "out of range"),
        (lambda: Real("1\0 + 2"), sturm.ParseError, "NUL"),
        (lambda: Real("\ud800"), sturm.ParseError, "UTF-8"),
        (lambda: 0.1 ** Real(2), TypeError, "base"),
        (lambda: Real(8) ** (1 / 3), sturm.LimitError, r"Fraction\(1, 3\)"),
        (lambda: Real(-8) ** (-2 / 3), sturm.DomainError, r"Fraction\(-2, 3\)"),
        (lambda: Real(8) ** np.float32(0.1), sturm.Error, r"Fraction\(1, 10\)"),
        (lambda: Real(8) ** 1e-9, sturm.Error, r"Fraction\(p, q\)"),
        (lambda: Real(1j), TypeError, "complex"),
        (lambda: ROOT2 + "1", TypeError, "str"),
    ],
)
def test_errors(action, kind, cause) -> None:
    with pytest.raises(kind, match=cause):
        action()
