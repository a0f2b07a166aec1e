"""NumPy's .npy files, which are never allowed to run code.

numpy.save("table.npy", numpy.column_stack([L, values]))
"""

import io

from precision_fapt.errors import InputError
from precision_fapt.tables import delimited
from precision_fapt.tables.cells import Cells, Hints
from precision_fapt.tables.decoding import File


def read(file: File, hints: Hints) -> Cells | None:
    if not file.content.startswith(b"\x93NUMPY"):
        return None
    import numpy

    try:
        array = numpy.load(io.BytesIO(file.content), allow_pickle=False)
    except (ValueError, OSError, EOFError, MemoryError, SyntaxError) as failure:
        cause = "holds Python objects, which are not loaded" if "pickle" in str(failure) else "is damaged"
        raise InputError(f"this .npy file {cause}; save an array of numbers") from None
    if array.dtype.names and array.ndim == 1:
        return delimited.of_grid([array.dtype.names, *array], hints)
    if array.ndim != 2:
        raise InputError(f"the array has the shape {array.shape}, where a table needs rows and columns")
    return delimited.of_grid(array, hints)
