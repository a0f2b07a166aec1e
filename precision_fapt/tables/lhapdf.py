"""LHAPDF's .info files: the table of α_s, and as text the keys that bear on it.

    MZ: 91.1876
    AlphaS_MZ: 0.118
    AlphaS_Qs: [10, 100]
    AlphaS_Vals: [0.178, 0.116]

A key without a value is left out, and the text of a list is like ``[1, 2, 21]``.
"""

import re
from typing import Any

from precision_fapt.errors import InputError
from precision_fapt.tables.cells import Cells, Hints
from precision_fapt.tables.decoding import File

_KEYS = (
    r"AlphaS_\w+|M(?:Z|Up|Down|Strange|Charm|Bottom|Top)|Threshold\w+|(?:Num)?Flavors|FlavorScheme|OrderQCD"
)
_ENTRY = re.compile(rf"^ *(?:{_KEYS}) *:.*(?:\n(?! *\w+ *:).*)*", re.MULTILINE)


def _entries(text: str) -> dict[str, Any]:
    """Only what concerns α_s: the free text of real sets is not always valid YAML."""
    import yaml

    head = re.split(r"^---\s*$", text.removeprefix("---"), maxsplit=1, flags=re.MULTILINE)[0]
    try:
        # The base loader leaves numbers as text, with every digit.
        found = [yaml.load(entry.replace("\t", " "), yaml.BaseLoader) for entry in _ENTRY.findall(head)]
    except yaml.YAMLError as failure:
        raise InputError(
            f"the LHAPDF entries are broken or cut short: {getattr(failure, 'problem', '')}"
        ) from None
    return {key: value for entry in found if isinstance(entry, dict) for key, value in entry.items()}


def _text(value: Any) -> str:
    return f"[{', '.join(map(str, value))}]" if isinstance(value, list) else str(value)


def read(file: File, hints: Hints) -> Cells | None:
    text = file.text
    if not re.search(r"^ *AlphaS_\w+ *:", text[:1_000_000], re.MULTILINE):
        return None
    entries = _entries(text)
    scales, values = entries.pop("AlphaS_Qs", None), entries.pop("AlphaS_Vals", None)
    if not (isinstance(scales, list) and isinstance(values, list)):
        raise InputError("this LHAPDF file has no AlphaS_Qs and AlphaS_Vals, and so no table to grade")
    if len(scales) != len(values):
        raise InputError(f"AlphaS_Qs has {len(scales)} entries, but AlphaS_Vals has {len(values)}")
    rows = [(k, [str(Q), str(value)]) for k, (Q, value) in enumerate(zip(scales, values, strict=True), 1)]
    texts = {key: _text(value) for key, value in entries.items() if value not in ("", "null", "~")}
    return Cells(["AlphaS_Qs", "AlphaS_Vals"], rows, "entry", entries=texts)
