"""Each feature of the library, reached from Python."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest

import sturm
from sturm import Chain, Interval, LiteralPoly, ParametricPoly, Poly, Real, RealSet

X = Poly("x")
ROOT2 = Real("sqrt(2)")
P = (X**2 - 2) * (X - 1) ** 3


def test_it_is_the_installed_typed_package(work: Path, version: str, shell) -> None:
    assert Path(sturm.__file__).is_relative_to(work / "site") and sturm.__version__ == version
    program = "import sturm; x: float = float(sturm.roots([1, 2.5])[0] + 1); y: str = sturm.count_roots('x')"
    (complaint, _summary) = shell(f'mypy --strict -c "{program}"', status=1).splitlines()
    assert 'expression has type "int", variable has type "str"' in complaint


def test_it_needs_neither_numpy_nor_sympy(shell) -> None:
    program = "import sturm, sys; sturm.roots([-2, 0.5]); print({'numpy', 'sympy'} & set(sys.modules))"
    assert shell(f'python -c "{program}"') == "set()\n"


@pytest.mark.parametrize("method", ["auto", "descartes", "sturm", "continued_fraction"])
def test_roots(method) -> None:
    assert sturm.roots(P, method=method) == [-ROOT2, 1, ROOT2]


def test_coefficients_of_every_kind() -> None:
    big = 3**20000
    assert sturm.roots([-big, 7]) == [Fraction(big, 7)]
    assert sturm.roots((Decimal("-0.1"), Fraction(1, 3))) == [Fraction(3, 10)]
    assert sturm.roots([-0.1, 1.0]) == [0.1] and sturm.roots(iter(["-0.1", 1])) == [Fraction(1, 10)]
    assert sturm.roots(iter([2, -2 * ROOT2, 1])) == sturm.roots("x^2 - 2*sqrt(2)*x + 2") == [ROOT2]
    assert Poly.parse("[1, 0, -0.1]", order="descending", as_doubles=True) == X**2 - 0.1
    assert sturm.roots(5) == []


def test_intervals() -> None:
    for within, count in [
        ((1, ROOT2), 2),
        ("(1, sqrt(2)]", 1),
        (Interval(1, 2, False), 1),
        ((-math.inf, 1), 2),
    ]:
        assert (
            sturm.count_roots(P, within)
            == len(sturm.roots(P, within))
            == Chain(P).count_roots(within)
            == count
        )
    assert sturm.count_roots(P, (0, None), with_multiplicity=True) == 4
    assert 1 in Interval(0, 1) and 1 not in Interval.parse("[0, 1)")
    assert Interval(ROOT2, 1.5).simplest_inside() == Fraction(10, 7)
    roots = sturm.isolate(P)
    assert [root.multiplicity for root in roots] == [1, 3, 1]
    assert all(root.lo <= root.value <= root.hi for root in roots) and roots[1].hi < roots[2].lo
    assert sturm.rational_roots(P * (3 * X + 1)) == [Fraction(-1, 3), 1]


def test_polynomial_arithmetic() -> None:
    quotient, rest = divmod(P, 2 * X - 6)
    assert quotient * (2 * X - 6) + rest == P and rest == P(3) == 56 and hash(rest) == hash(56)
    assert (
        P.gcd(P.derivative()) == (1 - X) ** 2 and P.shift(1) == P.compose("x + 1") and P.sign_at(ROOT2) == 0
    )
    assert (X / 2 - 1).coefficients == [-1, 0.5] and Poly().degree == -1 and (-X).to_text("t") == "-t"
    assert (X**2 - 2).discriminant() == 8 and (X - 3).resultant("x^2 - 2") == 7
    assert (
        (6 * P).factor()
        == (6 * P).factor("gergonne")
        == sturm.Factors(Fraction(6), [(X - 1, 3), (X**2 - 2, 1)])
    )
    assert P.squarefree().factors == [(X**2 - 2, 1), (X - 1, 3)]
    assert set(P.factors_of_degree(2)) == {X**2 - 2, (X - 1) ** 2}


def test_chains() -> None:
    chain = Chain("x^3 - 2x - 5", kind="euclid")
    assert chain[1:3] == [3 * X**2 - 2, X * 4 / 3 + 5] and len(chain) == 4
    assert chain.signs(0) == [-1, -1, 1, -1] and chain.signs(math.inf) == [1, 1, 1, -1]
    assert chain.variations(-math.inf) - chain.variations(3) == 1 and Chain(P).multiplicity(1) == 3
    assert Chain(X**2 - 1, X)[1] == X and Chain(P, divisors=["x^2 + 1"]).count_roots() == 3
    assert len(Chain("x^3 - 2x - 5", cut_short=(2, 3))) == 2
    assert sturm.cauchy_index(P.derivative(), P) == 3 and sturm.tarski_query(X, P) == 1


def test_bounds_and_complex_roots() -> None:
    p = Poly("x^3 - 7x + 7")
    assert (sturm.lower_bound(p), sturm.upper_bound(p), sturm.upper_bound(p, "newton")) == (-4, 3, 2)
    assert sturm.descartes_count_bound(p) == sturm.budan_fourier_count_bound(p, (1, 2)) == 2
    assert sturm.laguerre_count_bound(p, (1, 2)) == 2 and sturm.all_roots_real(p)
    bound, multipliers = sturm.lower_descartes("x^2 - x + 1")
    assert bound == sturm.descartes_count_bound(math.prod(multipliers, start=Poly("x^2 - x + 1"))) == 0
    q = (X**2 + 1) * (X + 2) ** 3 * (2 * X - 1)
    assert sturm.count_by_axis(q) == (3, 2, 1) and sturm.count_by_unit_circle(q) == (1, 2, 3)
    assert (
        sturm.count_by_axis("x^2 + sqrt(2)*x + 1").left
        == sturm.count_by_unit_circle([1, ROOT2, 1]).circle
        == 2
    )
    assert sturm.count_complex_pairs(q) == 1 and sturm.count_in_rectangle(q, (0, 1), "[0, inf)") == 2


def test_sets() -> None:
    outside, below = sturm.solve("x^2 > 2"), sturm.where(X - 3, "<=")
    assert outside & below == RealSet(["(-inf, -sqrt(2))", "(sqrt(2), 3]"]) == below - ~outside
    assert list(~outside) == [Interval(-ROOT2, ROOT2)] and list(outside | below) == [Interval()]
    assert outside.sample() in outside and ROOT2 not in outside and not RealSet()
    assert list(sturm.where("x - sqrt(2)", "==")) == [Interval(ROOT2, ROOT2)]
    assert sturm.is_nonnegative(P, (2, None)) and P(sturm.find_negative(P, (0, None))) < 0


def test_parameters() -> None:
    family = ParametricPoly("x^2 - t", "t")
    pieces = [(str(piece.interval), piece.value) for piece in family.classify()]
    assert pieces == [("(-inf, 0)", 0), ("[0, 0]", 1), ("(0, inf)", 2)]
    assert sturm.roots(family.at(ROOT2))[1] ** 4 == 2 and family.at(ROOT2)(0) == -ROOT2
    assert ParametricPoly([0, "a"]).classify()[1].value == math.inf
    inside = ParametricPoly("x^2 - a").classify("(0, 2]")
    assert [(str(piece.interval), piece.value) for piece in inside if piece.value] == [("(0, 4]", 1)]
    assert ParametricPoly("x^3 + x^2 + 2x + a").hurwitz_set() == RealSet(["(0, 2)"])
    assert (
        family.variations() == [sturm.Piece(Interval.parse("(0, inf)"), 1)] and family.variations_at(-1) == 0
    )
    assert "<svg" in family.variations_svg([1])


def test_letters() -> None:
    cubic = LiteralPoly("x^3 + p*x + q")
    assert cubic.conditions() == [LiteralPoly("-6*p"), LiteralPoly("-4*p^3 - 27*q^2")]
    assert cubic.substitute(p=-7, q=7).to_poly() == Poly("x^3 - 7x + 7")
    assert cubic.coefficients[1] == LiteralPoly("p")
    halves = {LiteralPoly("t - a", "t"), LiteralPoly("t + a", "t")}
    assert set(LiteralPoly("t^2 - a^2", "t").factors_of_degree(1)) == halves
    factored = LiteralPoly("-2(t - a)^2", "t").factor()
    assert (factored.content, factored.factors) == (-2, [(LiteralPoly("t - a", "t"), 2)])
    assert (cubic.variable, cubic.letters, cubic.degree) == ("x", ["p", "q"], 3)
    assert sturm.sylvester(cubic).p[3] == cubic.conditions()[1]
    v = Poly("x^3 - 7x + 7")
    found = sturm.sylvester(v)
    for k, member in found.T.items():
        assert member.to_poly() == v.derivative() * found.Y[k].to_poly() - v * found.Z[k].to_poly()


def test_plot() -> None:
    assert "A title" in sturm.plot_svg(P, (0, 2), title="A title") and "<svg" in sturm.plot_svg("x - sqrt(2)")


def test_files(tmp_path: Path) -> None:
    file = tmp_path / "polys.txt"
    file.write_text("x^2 - 2\n# a comment\nx - 1\n", encoding="utf-16")
    assert sturm.read_polys(file) == [X**2 - 2, X - 1]
    file.write_text("x\nx +\n")
    with pytest.raises(sturm.ParseError, match="line 2"):
        sturm.read_polys(file)
    file.write_text("name,a,b\nslip,1,O\nfine,1,-1\n")
    with pytest.warns(UserWarning, match="heading"):
        bad, good = sturm.read_entries(file, order="descending")
    assert good == sturm.Entry(3, "fine", X - 1, None)
    assert (bad.label, bad.poly) == ("slip", None) and "line 2" in str(bad.error)


@pytest.mark.parametrize(
    ("action", "kind", "cause"),
    [
        (lambda: sturm.roots("x^^2"), sturm.ParseError, "^"),
        (lambda: sturm.roots([0, 0]), sturm.DomainError, "polynomial is zero"),
        (lambda: sturm.roots([1.0, math.inf]), ValueError, "inf"),
        (lambda: sturm.roots(P, (2, 1)), ValueError, "reversed"),
        (lambda: sturm.roots(P, 1), TypeError, "interval"),
        (lambda: sturm.solve_f64([-2, 0, 1], (0, 2)), TypeError, "lo and hi"),
        (lambda: sturm.roots(P, method="guess"), ValueError, "descartes"),
        (lambda: sturm.roots({2: 1, 0: -2}), TypeError, "dict"),
        (lambda: sturm.roots(b"x"), TypeError, "bytes"),
        (lambda: P % 0, ZeroDivisionError, "zero"),
        (lambda: Chain(P, X, cut_short=(0, 1)), ValueError, "no other option"),
    ],
)
def test_errors(action, kind, cause) -> None:
    with pytest.raises(kind, match=re.escape(cause)):
        action()
