"""Lists and NumPy arrays in, the same shape out. The elements are mpmath numbers, so every digit is kept."""

from collections.abc import Callable
from functools import partial
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.quantities.options.parameters import OPTIONS, Inputs

#: For each input that varies, its value in every element.
Columns = dict[str, list[Any]]


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | range) and not isinstance(value, Gaussian)


def _is_many(value: Any) -> bool:
    return _is_list(value) or getattr(value, "ndim", 0) > 0


def _may_vary(name: str) -> bool:
    """Whether a list of this keyword is many values. That of ``masses``, say, is one."""
    return OPTIONS[name].scans if name in OPTIONS else name == "mhat_error"


def _nested(function: Callable[[Any], Any], items: Any) -> Any:
    """Lists within lists, with the function applied to each number in them."""
    return [_nested(function, item) for item in items] if _is_list(items) else function(items)


def broadcast(inputs: Inputs) -> tuple[Columns, Callable[[list[Any]], Any]]:
    """The inputs that are lists or arrays, as columns of one length; and a function to give results their shape."""
    many = {name: value for name, value in inputs.items() if _is_many(value) and _may_vary(name)}
    if not many:
        return {}, lambda results: results[0]
    (name, first), *others = many.items()
    if _is_list(first) and not others:
        items: list[Any] = []
        _nested(items.append, first)
        return {name: items}, lambda results: _nested(partial(next, iter(results)), first)
    return _broadcast_by_numpy(many)


def _broadcast_by_numpy(many: Inputs) -> tuple[Columns, Callable[[list[Any]], Any]]:
    """The results are an array of objects, unless every input was a list."""
    import numpy

    try:
        arrays = numpy.broadcast_arrays(
            *(numpy.asarray(x, object if _is_list(x) else None) for x in many.values())
        )
    except ValueError:
        raise InputError(f"the shapes of {' and '.join(many)} do not match") from None

    def shaped(results: list[Any]) -> Any:
        array = numpy.fromiter(results, object, len(results)).reshape(arrays[0].shape)
        return array.tolist() if all(map(_is_list, many.values())) else array

    return {name: list(array.flat) for name, array in zip(many, arrays, strict=True)}, shaped


def rows(inputs: Inputs, columns: Columns) -> list[Inputs]:
    """The inputs of each element: its entries of the ``columns``, and the other ``inputs``."""
    elements = zip(*columns.values(), strict=True) if columns else [()]
    return [inputs | dict(zip(columns, element, strict=True)) for element in elements]
