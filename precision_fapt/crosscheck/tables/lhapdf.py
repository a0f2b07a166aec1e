"""LHAPDF's .info files: the table of α_s, and as text the keys that bear on it.

    MZ: 91.1876
    AlphaS_MZ: 0.118
    AlphaS_Qs: [10, 100]
    AlphaS_Vals: [0.178, 0.116]

A key without a value is left out, and the text of a list is like ``[1, 2, 21]``.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from precision_fapt.crosscheck.tables.cells import DEEPEST, MOST_CELLS, TOO_DEEP, Cells, Hints
from precision_fapt.crosscheck.tables.decoding import File
from precision_fapt.errors import InputError, located
from precision_fapt.numerics.exact import quoted

#: The keys that must have a single value.
_SINGLE = re.compile(
    r"(?:AlphaS_)?(?:MZ|(?:M|Threshold)(?:Up|Down|Strange|Charm|Bottom|Top)|NumFlavors|FlavorScheme|OrderQCD)"
    r"|AlphaS_(?:Type|Reference|MassReference|Lambda\d)"
)
#: All the keys that are read.
_WANTED = re.compile(rf"{_SINGLE.pattern}|AlphaS_\w+|Flavors")
_KEY = re.compile(r"^ *+([\w<]++) *+:", re.MULTILINE)
_NOTHING = ("", "null", "~")

#: A text or a list of them; None for anything deeper, which is never built.
_Value = str | list[str] | None


class _Parser:
    """YAML, one entry at a time, since the free text of real sets is not always valid. Numbers stay text."""

    def __init__(self) -> None:
        self._anchors: dict[str, _Value] = {}
        #: The characters that aliases have stood for.
        self._repeated = 0

    def value(self, entry: str) -> _Value:
        """The value in the text of one ``key: value``. Its anchors are kept for the entries that follow."""
        import yaml

        # Each open list or mapping, with its items so far.
        stack: list[tuple[yaml.Event, list[_Value]]] = []
        loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
        for event in yaml.parse(entry.replace("\t", " "), loader):
            value: _Value
            if isinstance(event, yaml.CollectionStartEvent):
                stack.append((event, []))
                if len(stack) > DEEPEST:
                    raise InputError(TOO_DEEP)
                continue
            if isinstance(event, yaml.CollectionEndEvent):
                event, items = stack.pop()
                if not stack:
                    # The entry itself has ended, whose items are its key and its value.
                    return items[1] if len(items) == 2 else None
                texts = [item for item in items if isinstance(item, str)]
                is_flat_list = isinstance(event, yaml.SequenceStartEvent) and len(texts) == len(items)
                value = texts if is_flat_list else None
            elif isinstance(event, yaml.ScalarEvent):
                value = event.value
            elif isinstance(event, yaml.AliasEvent):
                value = self._alias(event.anchor)
            else:
                continue
            if anchor := getattr(event, "anchor", None):
                self._anchors[anchor] = value
            if stack:
                _, items = stack[-1]
                items.append(value)
        return None

    def _alias(self, anchor: str | None) -> _Value:
        """The value that ``*anchor`` stands for."""
        if anchor not in self._anchors:
            raise InputError(f"the alias *{anchor} has no anchor before it")
        value = self._anchors[anchor]
        texts = [value] if isinstance(value, str) else value
        self._repeated += sum(len(text) + 1 for text in texts or ())
        if self._repeated > MOST_CELLS:
            raise InputError(f"aliases may stand for {MOST_CELLS:,} characters at most")
        return value


def _entries(text: str) -> Iterator[tuple[str, str | list[str]]]:
    """The keys that bear on α_s, with their values. Any other entry is only searched for anchors."""
    import yaml

    # In the file of a member of a set, its grids follow after a line of dashes.
    head = re.split(r"^--- *$", text.removeprefix("---"), maxsplit=1, flags=re.MULTILINE)[0]
    starts = [key.start() for key in _KEY.finditer(head)]
    parser = _Parser()
    for start, end in pairwise([*starts, len(head)]):
        entry = head[start:end]
        name = entry.partition(":")[0].strip(" ")
        if not _WANTED.fullmatch(name):
            if "&" in entry:
                with suppress(yaml.YAMLError, InputError):
                    parser.value(entry)
            continue
        try:
            value = parser.value(entry)
        except yaml.YAMLError as failure:
            cause = getattr(failure, "problem", None) or "it has a control character"
            raise InputError(f"{name} is broken or cut short: {cause}") from None
        except InputError as failure:
            raise located(failure, name) from None
        if _SINGLE.fullmatch(name) and not isinstance(value, str):
            raise InputError(f"{name} must be a single value, not {quoted(entry.partition(':')[2].strip())}")
        if value is None:
            raise InputError(f"{name} must be a list of numbers, with no list or mapping inside it")
        yield name, value


def read(file: File, hints: Hints) -> Cells | None:
    if not re.search(r"^ *+AlphaS_\w+ *:", file.text[:1_000_000], re.MULTILINE):
        return None
    entries = dict(_entries(file.text))
    scales = entries.pop("AlphaS_Qs", None)
    values = entries.pop("AlphaS_Vals", None)
    if not (isinstance(scales, list) and isinstance(values, list)):
        raise InputError("this LHAPDF file has no lists AlphaS_Qs and AlphaS_Vals, and so no table to grade")
    if len(scales) != len(values):
        raise InputError(f"AlphaS_Qs has {len(scales)} entries, but AlphaS_Vals has {len(values)}")
    texts = {
        key: value if isinstance(value, str) else f"[{', '.join(value)}]"
        for key, value in entries.items()
        if value not in _NOTHING
    }
    rows = list(enumerate(zip(scales, values, strict=True), 1))
    return Cells(["AlphaS_Qs", "AlphaS_Vals"], rows, "entry", entries=texts)
