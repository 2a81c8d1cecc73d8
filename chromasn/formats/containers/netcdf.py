"""netCDF files as attributes and arrays.

The classic format is parsed here, from Unidata's specification: the netCDF4 library reads a
truncated file without complaint, takes long to import, and is not safe in threads.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from chromasn.errors import InputError
from chromasn.formats.containers.stored_text import stored_text
from chromasn.formats.size_limits import MOST_COLUMNS, MOST_POINTS, within
from chromasn.formats.source import damaged

CLASSIC = (b"CDF\x01", b"CDF\x02", b"CDF\x05")
HDF5 = b"\x89HDF\r\n\x1a\n"
_CODES = ("i1", "S1", ">i2", ">i4", ">f4", ">f8", "u1", ">u2", ">u4", ">i8", ">u8")
_SHORT, _LONG = struct.Struct(">I"), struct.Struct(">Q")
_TYPES = {number: np.dtype(code) for number, code in enumerate(_CODES, 1)}


@dataclass(frozen=True)
class Dataset:
    """A variable's attribute is filed as "variable:attribute"."""

    attributes: dict[str, Any]
    variables: dict[str, NDArray[Any]]


def read_netcdf(data: bytes, wanted: Collection[str]) -> Dataset:
    """All attributes, and those of the `wanted` variables that the file has."""
    with damaged("netCDF file"):
        if data.startswith(CLASSIC):
            return _Classic(data).read(wanted)
        from chromasn.formats.containers.netcdf4 import read_hdf5

        return Dataset(*read_hdf5(data, wanted))


def as_text(raw: Any, encoding: str | None = None) -> str:
    """An attribute or a row of characters as text."""
    if not isinstance(raw, bytes):
        return "" if raw is None else " ".join(map(str, np.ravel(raw)))
    return stored_text(raw, encoding)


class _Classic:
    def __init__(self, data: bytes) -> None:
        self.data, self.at = data, 4
        self.size_code = _LONG if data[3] == 5 else _SHORT
        self.offset_code = _SHORT if data[3] == 1 else _LONG

    def read(self, wanted: Collection[str]) -> Dataset:
        records = self.number(self.size_code)
        lengths = [(self.name(), self.number(self.size_code))[1] for _ in self.listed()]
        attributes = self.attributes("")
        layouts = {}
        for _ in self.listed():
            name = self.name()
            shape = [lengths[self.number(self.size_code)] for _ in self.counted()]
            attributes |= self.attributes(f"{name}:")
            kind = _TYPES[self.number(_SHORT)]
            self.number(self.size_code)  # its size, which overflows in large files
            layouts[name] = shape, kind, self.number(self.offset_code)
        # Variables whose first length is 0 grow by records, which are stored interleaved.
        slabs = [math.prod(s[1:]) * k.itemsize for s, k, _ in layouts.values() if s[:1] == [0]]
        stride = slabs[0] if len(slabs) == 1 else sum(slab + -slab % 4 for slab in slabs)
        arrays = {name: self.array(*layout, records, stride) for name, layout in layouts.items()}
        variables = {name: array for name, array in arrays.items() if name in wanted}
        for array in variables.values():
            within(array.size, MOST_POINTS, "points")
        return Dataset(attributes, variables)

    def array(
        self, shape: list[int], kind: np.dtype[Any], start: int, records: int, stride: int
    ) -> NDArray[Any]:
        """A view of a variable, once it is known to lie inside the file."""
        rows, width = (records, math.prod(shape[1:])) if shape[:1] == [0] else (1, math.prod(shape))
        if not rows * width:
            return np.empty(0, kind)
        if (end := start + (rows - 1) * stride + width * kind.itemsize) > len(self.data):
            raise InputError(
                f"The file is cut short: its header calls for at least {end:,} bytes"
                f" but there are {len(self.data):,}",
                "Copy or export it again",
            )
        view: NDArray[Any] = np.ndarray(
            (rows, width), kind, self.data, start, (stride, kind.itemsize)
        )
        return view if shape[:1] == [0] else view.reshape(shape)

    def attributes(self, prefix: str) -> dict[str, Any]:
        found = {}
        for _ in self.listed():
            name, kind = self.name(), _TYPES[self.number(_SHORT)]
            raw = self.padded(kind.itemsize)
            found[prefix + name] = raw if kind.kind == "S" else np.frombuffer(raw, kind)
        return found

    def listed(self) -> range:
        self.at += 4  # the tag that says what is listed
        return self.counted()

    def counted(self) -> range:
        if (count := self.number(self.size_code)) > MOST_COLUMNS:
            raise ValueError("no real header lists so much")
        return range(count)

    def name(self) -> str:
        return self.padded(1).decode("latin-1").rstrip("\0")

    def padded(self, item_size: int) -> bytes:
        size = self.number(self.size_code) * item_size
        start, self.at = self.at, self.at + size + -size % 4
        return self.data[start : start + size]

    def number(self, code: struct.Struct) -> int:
        value: int = code.unpack_from(self.data, self.at)[0]
        self.at += code.size
        return value
