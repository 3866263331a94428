"""Real takes the format specs of Python's numbers."""

import itertools
import locale
import random
import subprocess
from decimal import Decimal, localcontext
from fractions import Fraction
from pathlib import Path

import pytest

from sturm import Real

ROOT2 = Real(2).sqrt()
LAYOUTS = [
    "".join(parts)
    for parts in itertools.product(
        ["", "<", ">", "^", "=", "*<", "*^", "*=", "0<", "0>", "0=", "\n>", ",="],
        ["", "+", "-", " "],
        ["", "z"],
        ["", "#"],
        ["", "0"],
        ["", "1", "8", "13"],
        ["", ",", "_"],
    )
]


def outcome(value: object, spec: str) -> str | None:
    try:
        return format(value, spec)
    except ValueError:
        return None


def assert_alike(values: list, endings: list[str], trials: int = 2000) -> None:
    rng = random.Random(1)
    for _ in range(trials):
        value, spec = rng.choice(values), rng.choice(LAYOUTS) + rng.choice(endings)
        assert outcome(Real(value), spec) == outcome(value, spec), (value, spec)


def test_zeros_go_on_the_left() -> None:
    assert f"{Real(5):03} {Real(-5):03} {Real(5):3} {Real(1234):08,}" == "005 -05   5 0,001,234"


def test_integers_as_int() -> None:
    assert_alike([0, 65, 1234, 10**6 + 1], ["d", "b", "o", "x", "X", "c", ".2d", ".2x", "s", "r"])
    for value, layout in itertools.product([5, -1234567], LAYOUTS[::7]):
        for spec in (layout, layout + "n"):
            # An int has no negative zero, and refuses the z that a float takes.
            assert outcome(Real(value), spec) == outcome(value, spec.replace("z", "")), (value, spec)
    assert f"{Real(10) ** 6000:_d}" == "1" + "_000" * 2000


def test_fixed_point_as_float() -> None:
    values = [0.0, 5.0, 0.125, -2.5, -1 / 1024, 999.96875, -1234567.875, 2.0**70]
    assert_alike(values, ["f", "F", "%", ".0f", ".1f", ".3F", ".12f", ".0%", ".2%"])


def test_exponents_as_float_where_decimal_writes_them_alike() -> None:
    assert_alike(
        [1.5e10, -9.9999e20, 2.5e-12, 7e100], ["e", "E", "g", "G", ".0e", ".2E", ".0g", ".3G", ".3", ".4n"]
    )
    assert_alike([0.0, 5.0, -0.001, 1234.5, -99999.96], ["g", "G", ".9g", ".6n"])
    assert_alike([0.5, -1234.5], ["n", ".8", "d", "x", "c", "s"])


def test_short_exponents_as_decimal() -> None:
    for text in ("1234.5", "-2.5", "0.0000125"):
        for spec in (".3e", "+012.0e", "*^14,.2E", ".2g", "010.2G"):
            assert format(Real(text), spec) == format(Decimal(text), spec)
    with localcontext(prec=2, capitals=0):
        assert f"{Real(10**10):g} {Real('-1234.5'):.2f}" == "1e+10 -1234.50"


def test_random_specs_are_refused_as_by_int_and_float() -> None:
    rng = random.Random(2)
    for _ in range(5000):
        spec = "".join(rng.choices("<=^+- z#0019,_..dxefgn%sN", k=rng.randint(1, 4)))
        is_valid = outcome(7, spec) is not None or outcome(7.0, spec) is not None
        assert (outcome(Real(7), spec) is not None) == is_valid, spec


def test_exact_text_is_laid_out_as_a_number() -> None:
    x = Real(Fraction(-12345, 1001))
    assert (
        f"{x}|{x:12}|{x:,}|{x:=13}|{x:013}"
        == "-12345/1001| -12345/1001|-12,345/1,001|-  12345/1001|-0012345/1001"
    )
    assert f"{-ROOT2}" == f"{-ROOT2:,}" == str(-ROOT2) and f"{-ROOT2:30}" == str(-ROOT2).rjust(30)
    for x, sign in ((ROOT2 + 1, "+"), (1 - ROOT2, "-")):
        assert f"{x:+}"[0] == sign and Real(f"{x:+}") == x
    assert f"{-1000 * ROOT2:012_.2f}" == "-0_001_414.21"
    with pytest.raises(ValueError, match="give a precision"):
        format(ROOT2, "030")
    with pytest.raises(ValueError, match="for integers"):
        format(ROOT2, "d")


def test_n_follows_the_locale(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    source = 'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3;2\nEND LC_NUMERIC\n'
    # localedef reports the categories that are left out by its status, and writes this one all the same.
    subprocess.run(["localedef", "--force", tmp_path / "comma"], input=source.encode(), capture_output=True)
    monkeypatch.setenv("LOCPATH", str(tmp_path))
    before = locale.setlocale(locale.LC_NUMERIC)
    locale.setlocale(locale.LC_NUMERIC, "comma")
    try:
        assert f"{Real('1234567.5'):.9n}" == "12.34.567,5"
        assert_alike([-1234567.5, 0.25], [".9n", ".2f"], trials=500)
    finally:
        locale.setlocale(locale.LC_NUMERIC, before)
