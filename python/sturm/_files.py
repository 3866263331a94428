"""Polynomials from files."""

import os
import warnings
from pathlib import Path

from ._errors import DomainError, ParseError
from ._ffi import count, output, text
from ._native import lib
from ._poly import Order, Poly, parse_flags


def read_polys(
    path: str | os.PathLike[str], *, order: Order | None = None, as_doubles: bool = False
) -> list[Poly]:
    """Reads a polynomial a line, rows of coefficients in an `order`, or an MPSolve .pol file.

    Whatever is passed over besides comments, such as a title, is reported as a warning.
    """
    data, flags = Path(path).read_bytes(), parse_flags(order, as_doubles)
    document = output("sturm_document", lib.sturm_document_read, data, len(data), flags)
    for note in text(lib.sturm_document_notes, document).splitlines():
        warnings.warn(note, stacklevel=2)

    def entry(i: int) -> Poly:
        try:
            return Poly._made_by(lib.sturm_document_get, document, i)
        except (ParseError, DomainError) as error:
            raise type(error)(
                f"{path}, line {count(lib.sturm_document_line, document, i)}: {error}"
            ) from None

    return [entry(i) for i in range(lib.sturm_document_len(document))]
