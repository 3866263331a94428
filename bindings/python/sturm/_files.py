"""Polynomials from files."""

import os
import warnings
from dataclasses import dataclass
from pathlib import Path

from ._errors import DomainError, Error, LimitError, ParseError
from ._ffi import count, output, text
from ._native import lib
from ._pickle import Record
from ._poly import Order, Poly, parse_flags


@dataclass(frozen=True)
class Entry(Record):
    """What starts on one line of a file: a `poly`, or else an `error`. A row's name is its `label`."""

    line: int
    label: str | None
    poly: Poly | None
    error: Error | None


def _entries(path: str | os.PathLike[str], flags: int) -> list[Entry]:
    data = Path(path).read_bytes()
    document = output("sturm_document", lib.sturm_document_read, data, len(data), flags)
    for note in text(lib.sturm_document_notes, document).splitlines():
        warnings.warn(note, stacklevel=3)

    def entry(i: int) -> Entry:
        line = count(lib.sturm_document_line, document, i)
        label = text(lib.sturm_document_label, document, i) or None
        try:
            return Entry(line, label, Poly._made_by(lib.sturm_document_get, document, i), None)
        except (ParseError, DomainError, LimitError) as error:
            return Entry(line, label, None, type(error)(f"{path}, line {line}: {error}"))

    return [entry(i) for i in range(lib.sturm_document_len(document))]


def read_entries(
    path: str | os.PathLike[str],
    *,
    order: Order | None = None,
    as_doubles: bool = False,
    decimal_comma: bool = False,
) -> list[Entry]:
    """Reads a polynomial a line, rows of coefficients in an `order`, or an MPSolve .pol file.

    A bad line spoils no other. Whatever is passed over besides comments, such as a title, is a warning.
    """
    return _entries(path, parse_flags(order, as_doubles, decimal_comma))


def read_polys(
    path: str | os.PathLike[str],
    *,
    order: Order | None = None,
    as_doubles: bool = False,
    decimal_comma: bool = False,
) -> list[Poly]:
    """The polynomials of `read_entries`. The first bad line raises its error."""
    entries = _entries(path, parse_flags(order, as_doubles, decimal_comma))
    for entry in entries:
        if entry.error is not None:
            raise entry.error
    return [entry.poly for entry in entries if entry.poly is not None]
