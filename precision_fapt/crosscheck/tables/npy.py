"""NumPy's .npy files, which are never allowed to run code.

numpy.save("table.npy", numpy.column_stack([L, values]))
"""

import io
import sys
import warnings
from itertools import chain
from typing import TYPE_CHECKING, Any

from precision_fapt.crosscheck.tables import delimited
from precision_fapt.crosscheck.tables.cells import MOST_CELLS, NO_ROWS, TOO_LARGE, Cells, Hints
from precision_fapt.crosscheck.tables.decoding import File
from precision_fapt.errors import InputError

if TYPE_CHECKING:
    import numpy

#: Room for the names of as many columns as a table may have. NumPy's own limit ends at about 500.
_LONGEST_HEADER = 100_000


def _narrow_bits(dtype: "numpy.dtype[Any]") -> int:
    """The significant bits of a floating-point type that is narrower than a double; 0 for any other type."""
    import numpy

    bits = int(numpy.finfo(dtype).nmant) + 1 if dtype.kind in "fc" else 0
    return bits if bits < sys.float_info.mant_dig else 0


def _array(content: bytes) -> "numpy.typing.NDArray[Any]":
    import numpy

    try:
        with warnings.catch_warnings(action="ignore"):
            return numpy.load(io.BytesIO(content), allow_pickle=False, max_header_size=_LONGEST_HEADER)
    # A broken header raises whatever Python's own parser does.
    except Exception as failure:
        if str(failure).startswith("Header info length"):
            raise InputError(f"this .npy file has a header of over {_LONGEST_HEADER:,} bytes") from None
        cause = "holds Python objects, which are not loaded" if "pickle" in str(failure) else "is damaged"
        raise InputError(f"this .npy file {cause}; save an array of numbers") from None


def read(file: File, hints: Hints) -> Cells | None:
    if not file.content.startswith(b"\x93NUMPY"):
        return None
    array = _array(file.content)
    # A record array has one dimension, and a name for each column.
    names = array.dtype.names or ()
    if not array.nbytes:
        raise InputError(NO_ROWS)
    if array.ndim != (1 if names else 2):
        raise InputError(f"the array has the shape {array.shape}, where a table needs rows and columns")
    if array.size * max(len(names), 1) > MOST_CELLS:
        raise InputError(TOO_LARGE)
    dtypes = [array.dtype[name] for name in names] or [array.dtype]
    if any(dtype.kind == "V" for dtype in dtypes):
        raise InputError("the cells of this array are no single numbers; save an array of numbers")
    cells = delimited.of_grid(chain([names], array) if names else array, hints)
    return cells._replace(bits=[_narrow_bits(dtype) for dtype in dtypes])
