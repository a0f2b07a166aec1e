"""Reading a user's file within the limits, and replacing files so that an interruption loses nothing."""

import os
import sys
from collections.abc import Mapping
from pathlib import Path

from precision_fapt.errors import InputError
from precision_fapt.numerics.exact import MAX_FILE_BYTES


def read_bytes(name: str | Path) -> bytes:
    """The content of a file, or of standard input for ``-``."""
    if name == "-" and sys.stdin is None:
        raise InputError("the standard input is closed")
    try:
        if name == "-":
            content = sys.stdin.buffer.read(MAX_FILE_BYTES + 1)
        else:
            with Path(name).open("rb") as file:
                content = file.read(MAX_FILE_BYTES + 1)
    except OSError as failure:
        raise InputError(f"cannot read {name}: {failure.strerror}") from None
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_FILE_BYTES // 10**6} MB")
    return content


def _draft(path: Path) -> Path:
    """The hidden file beside ``path`` that is written first."""
    return path.parent / f".{path.name}.{os.getpid()}.part"


def check_writable(*paths: Path) -> None:
    """Refuse before the work starts if one of these files could not be written after it."""
    for path in paths:
        try:
            path.parent.mkdir(parents=True, exist_ok=True)
            # Not tempfile, which on Windows retries a refusal two billion times before Python 3.13.
            _draft(path).touch()
            _draft(path).unlink()
        except OSError as failure:
            cause = "it is not a folder" if isinstance(failure, FileExistsError) else failure.strerror
            raise InputError(f"cannot write in {path.parent}: {cause}") from None
        if path.exists() and not path.is_file():
            raise InputError(f"cannot write {path}: it is not a regular file")


def replace_files(contents: Mapping[Path, str | bytes]) -> None:
    """Write every file beside its place, and only then move them all in."""
    check_writable(*contents)
    drafts = {path: _draft(path) for path in contents}
    try:
        for path, content in contents.items():
            with drafts[path].open("wb") as file:
                file.write(content.encode() if isinstance(content, str) else content)
                file.flush()
                os.fsync(file.fileno())
        for path, draft in drafts.items():
            draft.replace(path)
    except OSError as failure:
        raise InputError(f"cannot write {path}: {failure.strerror}") from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
