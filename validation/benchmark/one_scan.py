"""A script that times one scan. It uses only what every release has, so that any of them can run it."""

import json
import sys
import time
from pathlib import Path
from typing import Any

from precision_fapt import scan


def megabytes() -> float:
    """The peak memory of this process. On Linux, getrusage would count that of its parent too."""
    if sys.platform == "linux":
        return int(Path("/proc/self/status").read_text().partition("VmHWM:")[2].split()[0]) / 1e3
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


if __name__ == "__main__":
    start = time.process_time()
    results = scan(sys.argv[1], **json.loads(sys.argv[2]))
    seconds = time.process_time() - start
    parts: list[Any] = [part for result in results for part in (result.value.real, result.value.imag)]
    print(json.dumps([seconds, megabytes(), [list(map(int, part.as_integer_ratio())) for part in parts]]))
