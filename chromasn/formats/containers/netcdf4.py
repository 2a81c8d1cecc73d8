"""NetCDF-4 files, which are HDF5, through the netCDF4 library."""

from __future__ import annotations

import math
import re
import struct
import threading
from collections.abc import Collection
from typing import Any

import netCDF4
import numpy as np
from numpy.typing import NDArray

from chromasn.formats.size_limits import MOST_POINTS, within

HEAP = re.compile(b"GCOL\x01\0\0\0")
HEAP_HEADER = 16  # bytes, of a heap and of each object in it
_LIBRARY_LOCK = threading.Lock()  # the library is not safe in threads


def read_hdf5(
    data: bytes, wanted: Collection[str]
) -> tuple[dict[str, Any], dict[str, NDArray[Any]]]:
    """The file's attributes, and the `wanted` variables that it has."""
    for heap in HEAP.finditer(data):
        _check_heap(data, heap.start())
    # From memory, because the library takes a path that looks like a URL for one.
    with _LIBRARY_LOCK, netCDF4.Dataset("memory", memory=data) as file:
        file.set_auto_maskandscale(False)
        file.set_auto_chartostring(False)
        attributes, variables = _attributes(file, ""), {}
        for name, variable in file.variables.items():
            if name in wanted:
                within(math.prod(variable.shape), MOST_POINTS, "points")
                variables[name] = np.asarray(variable[...])
                attributes |= _attributes(variable, f"{name}:")
        return attributes, variables


def _attributes(owner: Any, prefix: str) -> dict[str, Any]:
    """With text as its bytes, since the library would take it for UTF-8."""
    values = {prefix + n: owner.getncattr(n, encoding="latin-1") for n in owner.ncattrs()}
    return {n: v.encode("latin-1") if isinstance(v, str) else v for n, v in values.items()}


def _check_heap(data: bytes, start: int) -> None:
    """A global heap has no checksum, and HDF5 loops for ever in one whose sizes do not add up."""
    at, end = start + HEAP_HEADER, start + struct.unpack_from("<Q", data, start + 8)[0]
    while at + HEAP_HEADER <= end:
        number, size = struct.unpack_from("<H6xQ", data, at)
        if not number and size != end - at:  # object 0 is all the free space
            raise ValueError("the heap's objects do not fill it")
        at += HEAP_HEADER + size + -size % 8 if number else size
    if at > end:
        raise ValueError("an object overruns the heap")
