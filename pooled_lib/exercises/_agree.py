"""Whether a function's answer is the right one."""

import sys
from collections.abc import Mapping
from fractions import Fraction
from typing import Any

import numpy as np

_DIGITS = 6


def agree(answer: Any, expected: Any, negligible: float = 0) -> bool:
    """A float agrees to six significant digits, a sequence entry by entry, the rest if equal.

    A float may also miss by what is `negligible`.
    """
    answer, expected = (
        x.tolist() if isinstance(x, np.ndarray | np.generic) else x for x in (answer, expected)
    )
    if isinstance(expected, list | tuple):
        is_like = np.iterable(answer) and not isinstance(answer, str | set | Mapping)
        is_like = is_like and hasattr(answer, "__len__") and len(answer) == len(expected)
        return is_like and all(
            agree(x, y, negligible) for x, y in zip(answer, expected, strict=True)
        )
    if isinstance(expected, Mapping):
        is_like = isinstance(answer, Mapping) and answer.keys() == expected.keys()
        return is_like and all(agree(answer[key], expected[key], negligible) for key in expected)
    if isinstance(expected, Fraction) and isinstance(answer, float):
        expected = float(expected)
    if isinstance(expected, int) and isinstance(answer, float):
        return abs(expected) < 2**53 and abs(answer - expected) < 10.0**-_DIGITS
    if not isinstance(expected, float) or not abs(expected) < sys.float_info.max:
        return (answer == expected) is True  # and not, say, a series of them
    try:
        miss = np.inf if isinstance(answer, str | bytes) else abs(float(answer) - float(expected))
    except (TypeError, ValueError, OverflowError):
        return False
    size = max(abs(float(expected)), sys.float_info.min)
    last_digit = 10.0 ** (np.floor(np.log10(size)) - _DIGITS + 1)
    # Half of the last digit, but never under a millionth; and a sum that should be 0 may miss it.
    allowed = max(last_digit / 2, 1e-6 * size) + 1e-12 * (size if expected else 1)
    return bool(miss <= max(allowed, negligible))
