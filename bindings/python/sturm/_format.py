"""Python's format specs, for an exact number.

A spec is applied in two steps: the type and the precision give the digits, and the rest lays them out.
"""

from __future__ import annotations

import locale
import re
import sys
from decimal import Decimal
from typing import TYPE_CHECKING

from ._errors import ArgumentError

if TYPE_CHECKING:
    from ._real import Real

_SPEC = re.compile(
    r"""
    (?: (?P<fill>.)? (?P<align>[<>=^]) )?
    (?P<sign>[-+ ])? (?P<no_negative_zero>z)? (?P<alternate>\#)? (?P<zero>0)?
    (?P<width>\d+)? (?P<grouping>[,_])?
    (?: \. (?=[\d,_]) (?P<precision>\d+)? (?P<fraction_grouping>[,_])? )?
    (?P<type>[bcdeEfFgGnoxX%])?
    """,
    re.DOTALL | re.VERBOSE,
)
_INTEGER_TYPES = set("bcdoxX")


def formatted(x: Real, spec: str) -> str:
    if not spec:
        return str(x)
    parts = _parsed(spec)
    kind = parts["type"]
    is_integer = x.is_rational() and x.to_fraction().denominator == 1
    if kind in _INTEGER_TYPES:
        if not is_integer:
            raise ArgumentError(f"the format {kind!r} is for integers: round the number, or use 'f'")
        # Python refuses to write a long int in base 10.
        if kind != "d":
            return format(int(x), spec)
    is_negative = x.sign() < 0
    if not parts["precision"] and (kind in (None, "d") or kind == "n" and is_integer):
        # The text root(P, k) hides its sign, and stays as it is unless the spec asks for one.
        is_negative &= x.is_rational() or parts["sign"] in ("+", " ")
        digits = str(-x if is_negative else x)
    else:
        digits = _rounded(abs(x), kind or "g", int(parts["precision"] or 6), bool(parts["alternate"]))
        if parts["no_negative_zero"] and not re.search("[1-9]", digits):
            is_negative = False
    return _laid_out("-" if is_negative else (parts["sign"] or "").strip("-"), digits, parts)


def _parsed(spec: str) -> re.Match[str]:
    parts = _SPEC.fullmatch(spec)
    if parts is None or (parts["fraction_grouping"] and sys.version_info < (3, 14)):
        raise ArgumentError(f"{spec!r} is not a format spec for a number")
    if parts["type"] == "n" and (parts["grouping"] or parts["fraction_grouping"]):
        raise ArgumentError("the format 'n' takes its separators from the locale")
    if parts["type"] in _INTEGER_TYPES and (parts["precision"] or parts["no_negative_zero"]):
        raise ArgumentError(f"the format {parts['type']!r} is for integers, and takes no precision or 'z'")
    return parts


def _rounded(size: Real, kind: str, precision: int, alternate: bool) -> str:
    """The digits of a number that is not negative, correctly rounded and written as Decimal writes them."""
    if kind in "fF%":
        places = precision + 2 * (kind == "%")
        scaled = round(size * type(size)(10) ** places)
        # The library writes a long integer much faster than Decimal converts one.
        text = format(Decimal(f"{type(size)(scaled)}e-{places}"), f".{precision}{kind}")
    elif kind in "eE":
        nearest = size.to_decimal(precision + 1) if size else Decimal(f"0e-{precision}")
        text = format(nearest, f".{precision}{kind}")
    elif size:
        text = format(size.to_decimal(max(precision, 1)), "G" if kind == "G" else "g")
    else:
        text = "0." + "0" * (precision - 1)
    whole, fraction, suffix = _split(text)
    if kind in "gGn" and not alternate:
        fraction = fraction.rstrip("0")
    return whole + ("." if fraction or alternate else "") + fraction + suffix


def _split(text: str) -> tuple[str, str, str]:
    """The digits before the point, those after it, and the rest."""
    parts = re.fullmatch(r"(\d*)\.?(\d*)(.*)", text)
    assert parts is not None
    return parts[1], parts[2], parts[3]


def _laid_out(sign: str, digits: str, parts: re.Match[str]) -> str:
    fill = parts["fill"] or ("0" if parts["zero"] else " ")
    align = parts["align"] or ("=" if parts["zero"] else ">")
    width = int(parts["width"] or 0)
    if align != "=":
        return format(sign + _grouped(digits, parts, 0), f"{fill}{align}{width or ''}")
    width -= len(sign)
    return sign + _grouped(digits, parts, width if fill == "0" else 0).rjust(width, fill)


def _grouped(digits: str, parts: re.Match[str], width: int) -> str:
    """The digits with their separators, and with as many leading zeros as fill the width."""
    whole, fraction, suffix = _split(digits)
    if not whole:
        if width > 0:
            raise ArgumentError("an irrational number has no digits to pad with zeros: give a precision")
        return digits
    is_local, separator = parts["type"] == "n", parts["grouping"] or ""

    def integer(digits: str, width: int = 0) -> str:
        zeros = f"0{width}" if width > 0 else ""
        if is_local:
            return format(Decimal(digits), f"{zeros}n")
        return format(Decimal(digits), f"{zeros}{',' if separator else ''}f").replace(",", separator)

    if suffix.startswith("/"):
        rest = "/" + integer(suffix[1:])
    else:
        point = "" if "." not in digits else locale.localeconv()["decimal_point"] if is_local else "."
        rest = point + (parts["fraction_grouping"] or "").join(re.findall(".{1,3}", fraction)) + suffix
    return integer(whole, width - len(rest)) + rest
