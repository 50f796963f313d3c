"""Checks on the fields of a question or an exercise, which a lecturer may write."""

import re
from collections.abc import Sequence

from .._support.checks import shown, warn

#: What Python makes of \alpha, \beta, \frac, \rho, \theta and \vec, outside a raw string.
_MANGLED = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f]|(?<=[^\s])[ ]?[\r\t][a-z]")


def check_name(name: object) -> None:
    if not isinstance(name, str) or not re.fullmatch("[a-z0-9-]+", name):
        raise ValueError(f"name must be lower-case letters, digits and hyphens, not {shown(name)}")


def check_texts(question: object, *names: str) -> None:
    for name in names:
        check_text(name, getattr(question, name))


def check_text(name: str, value: object) -> None:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a string, not {shown(value)}")
    if found := _MANGLED.search(value):
        raise ValueError(
            f"{name} has a control character, in {value[found.start() : found.end() + 12]!r}. "
            'Write TeX in a raw string, as r"…"'
        )


def check_distinct(right: Sequence[str], wrong: Sequence[tuple[str, str]]) -> None:
    for text in (text for text, _ in wrong if text.split() in map(str.split, right)):
        warn(f"{shown(text)} is offered as right and as wrong. Change one")


def check_pairs(name: str, pairs: Sequence[tuple[str, str]]) -> None:
    for pair in pairs:
        if not isinstance(pair, tuple | list) or [type(each) for each in pair] != [str, str]:
            raise TypeError(f"{name} must be a pair of its text and its reason, not {shown(pair)}")
        check_text(name, " ".join(pair))
