"""SymPy, NumPy and Dask."""

import math
import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
import sympy
from numpy import polynomial
from sympy.abc import x, y

import sturm
from sturm import Poly, Real


@pytest.mark.parametrize(
    "expression", [x**3 - 2 * x - 5, (x**5 - 4 * x + 2) * (x**2 - 8) * (x**3 + 2) * (3 * x - 1) / 7]
)
def test_sympy_both_ways(expression) -> None:
    ours, theirs = sturm.roots(expression), sympy.real_roots(expression)
    assert [root.to_sympy() for root in ours] == [sympy.sympify(root) for root in ours] == theirs
    assert [Real(root) for root in theirs] == ours == sturm.roots(sympy.Poly(expression))
    assert Poly(expression).to_sympy(x).as_expr() == sympy.expand(expression)


def test_sympy_input_is_not_rounded() -> None:
    assert sturm.roots(y / 3 - 0.1) == [3 * Fraction(0.1)]
    assert sturm.roots(sympy.Eq(x**2, 2), sympy.Interval.open(0, sympy.oo)) == [Real(sympy.sqrt(2))]
    assert sturm.roots(sympy.Poly(x - sympy.sqrt(2), extension=True)) == [Real("sqrt(2)")]
    root = sympy.CRootOf(x**5 - 4 * x + 2, 1)
    assert sturm.roots(x - root) == [Real("root(x^5 - 4x + 2, 2)")]
    assert Real("sqrt(2) + sqrt(3)") == sympy.sqrt(2) + sympy.sqrt(3) and Real(3) < sympy.pi
    assert Real(sympy.GoldenRatio) == Real("(1 + sqrt(5))/2")
    assert sturm.solve("x^2 >= 4 and x < 3").to_sympy() == sympy.Interval(
        -sympy.oo, -2
    ) | sympy.Interval.Ropen(2, 3)


@pytest.mark.parametrize(
    "bad",
    [x * y, sympy.sin(x), 1 / x, x - sympy.pi, x + sympy.I, x - sympy.cbrt(-2), sympy.Poly(x + 1, modulus=5)],
)
def test_sympy_input_that_has_no_meaning_here(bad) -> None:
    with pytest.raises(sturm.DomainError):
        sturm.roots(bad)


def test_sympy_with_a_parameter_goes_through_text() -> None:
    with pytest.raises(TypeError, match=r"str\(\)"):
        sturm.ParametricPoly(x**2 - y, "y")
    assert sturm.roots(sturm.ParametricPoly(str(x**2 - y), "y").at(4)) == [-2, 2]


def test_numpy_orders() -> None:
    for form in (np.poly1d([2, -1]), polynomial.Polynomial([-1, 2]), np.array([-1, 2]), np.float32([-1, 2])):
        assert sturm.roots(form) == [0.5]
    with pytest.raises(TypeError, match="solve_batch_f64"):
        sturm.roots(np.eye(3))
    with pytest.raises(TypeError, match="complex"):
        sturm.roots(polynomial.Polynomial([1j, 1]))


@pytest.mark.parametrize("basis", ["Polynomial", "Chebyshev", "Legendre", "Laguerre", "Hermite", "HermiteE"])
def test_numpy_bases_and_domains(basis: str) -> None:
    series = getattr(polynomial, basis).fromroots([1, 2, 4, 5], domain=[0, 7])
    assert [float(root) for root in sturm.roots(series)] == pytest.approx([1, 2, 4, 5], rel=1e-7)
    assert float(Poly(series)(3)) == pytest.approx(series(3))


def test_a_series_is_converted_exactly() -> None:
    assert Poly(polynomial.Legendre.basis(30)) == Poly(sympy.legendre(30, x))
    assert sturm.roots(polynomial.Polynomial([0, 1], domain=[0, 1], window=[-1, 2])) == [Fraction(1, 3)]


def test_doubles() -> None:
    assert sturm.solve_f64([-2, 0, 1]) == [-math.sqrt(2), math.sqrt(2)] and sturm.solve_f64([3]) == []
    assert (
        sturm.first_root_f64([0, -1, 1], 0, lo_closed=False) == 1 and sturm.first_root_f64([1, 0, 1]) is None
    )
    assert sturm.count_roots_f64([1, -2, 1], with_multiplicity=True) == 2
    for inexact in (2**53 + 1, np.int64(2**53 + 1), Fraction(1, 3), 10**400):
        with pytest.raises(sturm.ArgumentError, match="exactly"):
            sturm.solve_f64([inexact, 1])


def test_batch_agrees_with_the_exact_roots() -> None:
    rows = np.random.default_rng(1).integers(-3, 4, (60, 5)) + np.array([0, 0, 0, 0, 4])
    for form in (rows, rows.astype(float), np.asfortranarray(rows, float), rows.astype(">f4"), rows.tolist()):
        with sturm.Context(threads=2):
            batch = sturm.solve_batch_f64(form, lo=-1)
        for row, roots, multiplicities, count in zip(
            rows, batch.roots, batch.multiplicities, batch.counts, strict=True
        ):
            exact = sturm.isolate(row, (-1, None))
            assert roots[:count].tolist() == [float(root.value) for root in exact]
            assert multiplicities[:count].tolist() == [root.multiplicity for root in exact]
            assert np.isnan(roots[count:]).all() and not multiplicities[count:].any()
    assert sturm.solve_batch_f64(np.empty((0, 4))).roots.shape == (0, 3)


def test_batch_reads_its_input_in_place() -> None:
    rows = np.zeros((2000, 64))
    rows[:, 0] = 1
    rows.flags.writeable = False

    def scratch_bytes(array) -> int:
        tracemalloc.start()
        batch = sturm.solve_batch_f64(array)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak - sum(part.nbytes for part in vars(batch).values())

    assert scratch_bytes(np.asfortranarray(rows)) > rows.nbytes > 2 * scratch_bytes(rows)


def test_bad_batches() -> None:
    rows = np.array([[-1, 1], [0, 0], [np.nan, 1]])
    with pytest.raises(sturm.DomainError, match="row 1"):
        sturm.solve_batch_f64(rows)
    assert sturm.solve_batch_f64(rows, strict=False).failed.tolist() == [False, True, True]
    for bad in (
        np.array([[2**53 + 1, 1]]),
        [[2**53 + 1, 1.0]],
        np.ones(3),
        np.ma.masked_equal(rows, 0),
        np.ones((1, 2), complex),
    ):
        with pytest.raises((sturm.ArgumentError, TypeError)):
            sturm.solve_batch_f64(bad)


def test_dask_example_on_a_local_cluster(shell, tmp_path) -> None:
    (tmp_path / "examples/dask/check.py").write_text("""if __name__ == "__main__":
        import dask.array as da, numpy as np, sturm, batch
        rows = np.random.default_rng(1).standard_normal((1000, 6))
        with batch.local_cluster() as cluster, batch.Client(cluster) as client:
            spread = batch.real_roots(da.from_array(rows, chunks=(130, 4))).compute()
            print(np.array_equal(spread, sturm.solve_batch_f64(rows).roots, equal_nan=True))
            print(client.submit(sturm.roots, sturm.Poly("x^2 - 2")).result() == sturm.roots("x^2 - 2"))
    """)
    assert shell("python examples/dask/check.py") == "True\nTrue\n"
