"""A Poly has one variable, so a call that takes two letters for the same warns."""

import operator
import pickle

import pytest
import sympy

import sturm
from sturm import Chain, LiteralPoly, Poly

pytestmark = pytest.mark.filterwarnings("error")

S, K = Poly("s^2 + 1"), Poly("k")
MERGES = [
    operator.add,
    operator.sub,
    operator.mul,
    operator.floordiv,
    operator.mod,
    divmod,
    Poly.gcd,
    Poly.resultant,
    sturm.cauchy_index,
    sturm.tarski_query,
    lambda a, b: list(Chain(a, b)),
    lambda a, b: list(Chain(b**3 - 2 * b - 5, divisors=[a])),
    lambda a, b: sturm.ParametricPoly([a, 1, b]).at(2),
]


@pytest.mark.parametrize("merge", MERGES)
def test_a_merge_warns_at_the_caller_and_keeps_its_result(merge) -> None:
    with pytest.warns(UserWarning, match="'[sk]' and '[sk]'") as caught:
        result = merge(S, K)
    assert [warning.filename for warning in caught] == [__file__]
    assert result == merge(S, Poly("s")) == merge(S, Poly([0, 1])) == merge(Poly([1, 0, 1]), K)


@pytest.mark.parametrize(
    "in_s",
    [
        -S,
        2 * S**2 / 3 - 1,
        Poly([0, 1]) + S,
        S // Poly("s"),
        S.derivative(),
        S.shift(1),
        S.gcd(S),
        K.compose(S),
        S.factor().factors[0][0],
        S.squarefree().factors[0][0],
        S.factors_of_degree(2)[0],
        Chain(S)[1],
        Poly(S),
        Poly(sturm.AlgebraicPoly("s")),
        Poly.parse("0.1s", as_doubles=True),
        Poly("p = 2e-3*(s + 1)**20"),
        Poly("s/(2^10 - 2)"),
        Poly(r"$f(s) = \frac{s}{2}$"),
        Poly("𝑠² − 1"),
        Poly(sympy.Symbol("s") + 1),
        Poly(sympy.Poly([1, 2], sympy.Symbol("s"))),
        LiteralPoly("s + a", "s").substitute(a=1).to_poly(),
    ],
)
def test_the_letter_is_found_and_kept(in_s: Poly) -> None:
    assert in_s + S - S == in_s
    with pytest.warns(UserWarning, match="'s' and 'k'"):
        in_s + K


def test_names_are_compared_as_the_library_reads_them() -> None:
    assert Poly("𝑥") + Poly("x") == Poly("lambda") + Poly(r"\lambda") == Poly("2x")
    for a, b in (("x1", "x2"), ("x[1]", "x[2]"), ("x_1", "x"), ("x", "X"), ("rate", "r")):
        with pytest.warns(UserWarning, match="same variable"):
            Poly(a).gcd(b)


def test_what_is_no_merge() -> None:
    lettered_constants = [Poly("k - k + 1"), K**0, K.derivative(), Poly("1e0")]
    assert all(S * one == S for one in lettered_constants)
    assert S.compose(K) + K == Poly("x^2 + x + 1")
    assert Poly.parse("[0, 1]", order="ascending") + K == 2 * K
    assert pickle.loads(pickle.dumps(S)) - S == 0
