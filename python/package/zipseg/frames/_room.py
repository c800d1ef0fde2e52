"""How much memory is left. Linux grants more than it has, and then kills the process that uses it."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

import numpy as np

#: Up to this many bytes are taken unasked.
TRIFLE = 1 << 24


def check(rows: int, row_size: float) -> None:
    size = int(rows * row_size)
    if size > TRIFLE and not (size <= free() and _is_granted(size)):
        raise MemoryError(f"the result has {rows} rows, and there is no room for their {size / 1e9:.3g} GB")


def free() -> int:
    limits = [sys.maxsize]
    with suppress(AttributeError, OSError, ValueError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError):
        limits[-1] = 1024 * _total(Path("/proc/meminfo"), "MemAvailable:|SwapFree:") or limits[-1]
    # A container's limit, in either version of cgroups. Cached files give way.
    for folder, limit, used in [("", "max", "anon"), ("memory", "limit_in_bytes", "total_rss")]:
        with suppress(OSError, ValueError):
            root = Path("/sys/fs/cgroup", folder)
            limits.append(int((root / f"memory.{limit}").read_text()) - _total(root / "memory.stat", used))
    # As `ulimit -v` sets it.
    with suppress(OSError, IndexError):
        most = re.findall(r"^Max address space +(\d+)", Path("/proc/self/limits").read_text(), re.MULTILINE)
        limits.append(int(most[0]) - 1024 * _total(Path("/proc/self/status"), "VmSize:"))
    return max(min(limits), 0)


def _total(path: Path, names: str) -> int:
    return sum(map(int, re.findall(rf"^(?:{names})\s+(\d+)", path.read_text(), re.MULTILINE)))


def _is_granted(size: int) -> bool:
    """Pages that are never touched cost nothing."""
    try:
        np.empty(size, np.uint8)
    except MemoryError:
        return False
    return True
