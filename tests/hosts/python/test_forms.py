"""Quotients, absolute values and decimal commas."""

from fractions import Fraction
from pathlib import Path

import pytest

import sturm
from sturm import Poly, Real, RealSet


def test_a_zero_of_a_divisor_is_in_no_answer() -> None:
    quotient = "(x - 1)^3 (x + 2)^2/(x - 1)"
    assert sturm.roots(quotient) == sturm.rational_roots(quotient) == [-2]
    assert [root.multiplicity for root in sturm.isolate(quotient)] == [2]
    assert (sturm.count_roots(quotient), sturm.count_roots(quotient, with_multiplicity=True)) == (1, 2)
    assert sturm.count_roots(quotient, (0, None)) == 0
    assert sturm.where("x/x", ">") == sturm.solve("not 1/x = 0") == RealSet(["(-inf, 0)", "(0, inf)"])
    with pytest.raises(sturm.DomainError, match="division by zero"):
        sturm.evaluate(quotient, 1)


def test_signs_and_values_of_quotients() -> None:
    assert sturm.is_nonnegative("1/x^2")
    assert sturm.find_negative("(x - 1)/(x + 2)", (0, 5)) == Fraction(1, 2)
    assert sturm.solve("|x - 1| < 2") == RealSet(["(-1, 3)"])
    assert sturm.evaluate("|1 - x|/x^2", Real(2).sqrt()) == Real("(sqrt(2) - 1)/2")
    assert sturm.evaluate("x + 0.1", 0, as_doubles=True) == 0.1


def test_a_transfer_function_is_a_quotient() -> None:
    printed = "s + 1\n-----\ns - 3"
    assert sturm.roots(printed) == [-1]
    for call in (Poly, sturm.count_by_axis):
        with pytest.raises(sturm.ParseError, match="denominator, s - 3"):
            call(printed)


def test_decimal_commas(tmp_path: Path) -> None:
    sheet, expected = tmp_path / "sheet.csv", Poly("x - 2.5")
    sheet.write_text("1;-2,500\n")
    assert sturm.read_polys(sheet, order="descending", decimal_comma=True) == [expected]
    assert "comma" in str(sturm.read_entries(sheet, order="descending")[0].error)
    sheet.write_text("1;-2,5\n")
    with pytest.warns(UserWarning, match="decimal marks"):
        assert sturm.read_polys(sheet, order="descending") == [expected]
    assert Poly.parse("x - 2,5", decimal_comma=True) == expected
    assert sturm.solve("x = 2,5", decimal_comma=True) == sturm.where(expected, "==")
