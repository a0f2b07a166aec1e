"""Lists and NumPy arrays in, the same shape out. The elements are mpmath numbers, so every digit is kept."""

from collections.abc import Callable
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import Gaussian
from precision_fapt.numerics.precision import requested_digits
from precision_fapt.options.parameters import PARAMETERS
from precision_fapt.quantities.dense import Crowding
from precision_fapt.quantities.evaluation import Evaluator, evaluate


def _is_list(value: Any) -> bool:
    return isinstance(value, list | tuple | range) and not isinstance(value, Gaussian)


def _nested(function: Callable[[Any], Any], items: Any) -> Any:
    return [_nested(function, item) for item in items] if _is_list(items) else function(items)


def _along(
    quantity: str, name: str, items: list[Any], dps: int | None, engine: str, inputs: dict[str, Any]
) -> list[Any]:
    """Points that lie close together share their work, as in a scan."""
    points, digits = [PARAMETERS[name].read(item, name) for item in items], requested_digits(dps)
    certify = bool(inputs.pop("certify", False))
    evaluator = Evaluator(
        quantity, digits, engine, certify, Crowding.of(name, () if certify else points, digits)
    )
    return [evaluator(**inputs | {name: point}).value for point in points]


def values(quantity: str, /, *, dps: int | None, engine: str, **inputs: Any) -> Any:
    """The value of a quantity. Inputs that are lists or arrays are broadcast against each other."""
    many = {
        name: value
        for name, value in inputs.items()
        if name in PARAMETERS
        and PARAMETERS[name].scans
        and (_is_list(value) or getattr(value, "ndim", 0) > 0)
    }
    if not many:
        return evaluate(quantity, dps=dps, engine=engine, **inputs).value
    (name, first), *others = many.items()
    if _is_list(first) and not others:
        items: list[Any] = []
        _nested(items.append, first)
        found = iter(_along(quantity, name, items, dps, engine, inputs))
        return _nested(lambda _: next(found), first)
    import numpy

    try:
        arrays = numpy.broadcast_arrays(
            *(numpy.asarray(x, object if _is_list(x) else None) for x in many.values())
        )
    except ValueError:
        raise InputError(f"the shapes of {' and '.join(many)} do not match") from None
    result = numpy.empty(arrays[0].shape, object)
    if others:
        rows = (
            dict(zip(many, row, strict=True)) for row in zip(*(array.flat for array in arrays), strict=True)
        )
        result.flat[:] = [evaluate(quantity, dps=dps, engine=engine, **inputs | row).value for row in rows]
    else:
        result.flat[:] = _along(quantity, name, list(arrays[0].flat), dps, engine, inputs)
    return result.tolist() if all(map(_is_list, many.values())) else result
