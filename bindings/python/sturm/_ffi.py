"""The outputs, text and options of C calls."""

from __future__ import annotations

import ctypes
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Self

from . import _native
from ._context import call
from ._errors import ArgumentError, ParseError
from ._native import ffi, lib

# cffi unloads the library as Python exits, even under a daemon thread that is still in a call. ctypes never
# does, so its reference keeps the code in place.
for _file in Path(_native.__file__).parent.iterdir():
    if _file.suffix in (".so", ".dylib", ".dll"):
        ctypes.CDLL(str(_file))


def outputs(types: Sequence[str], function: Any, *args: Any) -> list[Any]:
    """The last outputs of a call, which have these C types. A handle frees itself, and NULL is None."""
    cells = [ffi.new(f"{name} **" if name.startswith("sturm_") else f"{name} *") for name in types]
    try:
        call(function, *args, *cells)
    finally:
        # Ctrl-C can arrive after the call has succeeded.
        values = [_owned(name, cell[0]) for name, cell in zip(types, cells, strict=True)]
    return values


def _owned(name: str, value: Any) -> Any:
    if name == "char *":
        return ffi.gc(value, lib.sturm_string_free)
    if name.startswith("sturm_"):
        return ffi.gc(value, getattr(lib, f"{name}_free")) if value else None
    return value


def output(name: str, function: Any, *args: Any) -> Any:
    return outputs((name,), function, *args)[0]


def integer(name: str, function: Any, *args: Any) -> int:
    return int(output(name, function, *args))


def count(function: Any, *args: Any) -> int:
    return integer("size_t", function, *args)


def truth(function: Any, *args: Any) -> bool:
    return bool(output("int32_t", function, *args))


def text(function: Any, *args: Any) -> str:
    string = output("char *", function, *args)
    return str(ffi.string(string), "utf-8")


def c_text(value: str) -> bytes:
    if not isinstance(value, str):
        raise TypeError(f"expected text, not {type(value).__name__}")
    if "\0" in value:
        raise ParseError("the text holds a NUL character")
    return value.encode(errors="surrogatepass")


def option(group: str, name: str) -> int:
    """The constant STURM_<group>_<name>."""
    prefix = f"STURM_{group}_"
    value = getattr(lib, prefix + str(name).upper(), None)
    if value is None:
        known = [key.removeprefix(prefix).lower() for key in dir(lib) if key.startswith(prefix)]
        raise ArgumentError(f"{name!r} is not one of {', '.join(known)}")
    return int(value)


class Handle:
    """An immutable value that the C library holds."""

    __slots__ = ("_handle",)
    _handle: Any
    _c_type: str

    @classmethod
    def _adopt(cls, handle: Any) -> Self:
        value = object.__new__(cls)
        value._handle = handle
        return value

    @classmethod
    def _made_by(cls, function: Any, *args: Any) -> Self:
        return cls._adopt(output(cls._c_type, function, *args))

    def __copy__(self) -> Self:
        return self

    def __deepcopy__(self, _memo: object) -> Self:
        return self


def end_flags(lo_closed: bool, hi_closed: bool) -> int:
    """The flags that tell C which ends of an interval are open."""
    return (0 if lo_closed else int(lib.STURM_OPEN_LO)) | (0 if hi_closed else int(lib.STURM_OPEN_HI))
