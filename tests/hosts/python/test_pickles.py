"""Pickles are a stored format. Never change a pinned file: add one for each new format."""

import copy
import pickle
import pickletools
from pathlib import Path

import pytest

import sturm


def values() -> list[object]:
    return [
        sturm.roots("x^3 - 2x - 5")[0],
        sturm.Real("-5/6"),
        sturm.Poly("x^3 - 2/3*x - 5"),
        sturm.AlgebraicPoly("x - sqrt(2)"),
        sturm.LiteralPoly("t^2 + p*t + q", "t"),
        sturm.Interval.parse("(sqrt(2), 3]"),
        sturm.solve("x^2 >= 2 or x = 0"),
        sturm.Chain("x^3 - 2x - 5", kind="euclid"),
        sturm.Chain("x^3 - 2x - 5", cut_short="[2, 3]"),
        sturm.ParametricPoly("x^2 - t", "t"),
        sturm.ParametricPoly("x^2 - a").classify(),
        sturm.Poly("2x^2 - 2").factor(),
        sturm.count_by_axis("x^2 - 1"),
    ]


def assert_same(found: list[object], expected: list[object]) -> None:
    for a, b in zip(found, expected, strict=True):
        assert type(a) is type(b)
        if isinstance(a, sturm.Chain):
            a, b = list(a), list(b)
        elif isinstance(a, sturm.ParametricPoly):
            a, b = a.at(2), b.at(2)
        assert a == b


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_round_trip(protocol: int) -> None:
    assert_same(pickle.loads(pickle.dumps(values(), protocol)), values())
    huge = sturm.Real(7**20000)
    assert pickle.loads(pickle.dumps(huge, protocol)) == huge


def test_copies() -> None:
    assert_same(copy.deepcopy(values()), values())


def test_format_1_still_opens() -> None:
    assert_same(pickle.loads(Path(__file__).with_name("format-1.pickle").read_bytes()), values())


def test_no_private_module_is_named() -> None:
    data = pickle.dumps([values(), sturm.ParseError("why")], 2)
    modules = {arg.split()[0] for op, arg, _ in pickletools.genops(data) if op.name == "GLOBAL"}
    assert modules == {"sturm", "fractions"}


def test_a_later_format_is_refused() -> None:
    with pytest.raises(pickle.UnpicklingError, match="later release"):
        pickle.loads(b"csturm\n_restore\n(I999\nVReal\nV1\ntR.")
