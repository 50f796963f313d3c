"""Read one number as people type it, such as ``1/6``, ``0,25``, ``2.5 × 10^3`` or ``2 log 2``.

The text is parsed by the grammar below, and is never run as code.

    whole   = sum, then perhaps  in sum
    sum     = product, then any of  + product,  − product
    product = signed, then any of   × signed,  / signed,  power
    signed  = any of + and −, then power
    power   = atom, then any of %, ! and "million", then perhaps  ^ signed  or  choose atom
    atom    = numeral,  constant,  ( sum ),  function ( sum ),  function signed
"""

import math
import re
import sys
import unicodedata
from collections.abc import Callable, Collection
from fractions import Fraction
from typing import NamedTuple

from .checks import shown

MAX_CHARACTERS, MAX_TOKENS = 200, 60
#: A power is exact if it has at most this many bits, which is enough for any that a float holds.
_MOST_BITS = 2 * sys.float_info.max_exp
#: What a few steps in floating point may lose, in units of the last place.
_ULPS = 8
#: Marks of other scripts and of typesetting, as an English keyboard has them.
_MARKS = str.maketrans({
    '"': " ", "“": " ", "”": " ", **dict.fromkeys("−‐‑–—", "-"), "\u2044": "/", "∕": "/", "∶": ":",
    "、": ", ", "،": ", ", "。": ".", "٫": ".", "؛": ";", "٪": "%", "【": "[", "】": "]",
})  # fmt: skip
_RAISED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹₀₁₂", "-0123456789012")
_SPELLINGS = {
    "**": "^", "*": "×", "x": "×", "·": "×", "⋅": "×", "times": "×", "÷": "/", "[": "(", "{": "(",
    "]": ")", "}": ")", "√": "sqrt", "pi": "π", "ln": "log", "percent": "%", "k": "thousand",
    "m": "million", "millions": "million", "φ": "phi", "cdot": "×", "over": "/", "c": "choose",
    "zero": "0", "one": "1", "two": "2", "three": "3", "four": "4", "five": "5", "six": "6",
    "seven": "7", "eight": "8", "nine": "9", "ten": "10",
}  # fmt: skip
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "log": math.log, "log2": math.log2, "log10": math.log10, "exp": math.exp, "sqrt": math.sqrt,
    "erf": math.erf, "erfc": math.erfc, "phi": lambda z: math.erfc(-z / math.sqrt(2)) / 2,
    "ceil": lambda x: ceiling(x), "floor": lambda x: -ceiling(-x),
}  # fmt: skip
_CONSTANTS = {"e": math.e, "π": math.pi}
_SCALES = {"%": -2, "hundred": 2, "thousand": 3, "million": 6, "billion": 9}
#: Words that change the number before them.
_NOT_UNITS = {
    *_SPELLINGS, *_SCALES, "half", "third", "quarter", "dozen", "trillion", "squared", "cubed",
    "factorial",
}  # fmt: skip
#: Other notations, each with the one that the grammar has.
_NOTATIONS = (
    (r"\\[dt]?frac ?\{([^{}]+)\} ?\{([^{}]+)\}", r"((\1)/(\2))"),
    (r"\\binom ?\{([^{}]+)\} ?\{([^{}]+)\}", r"((\1) choose (\2))"),
    (r"\\|\b(math|np)\.", ""),
    (r"\b(?:c|ncr|comb|binom|choose) ?\(([^(),;]+)[,;]([^(),;]+)\)", r"((\1) choose (\2))"),
    (r"(?<=[0-9.]) ?e ?(?=[+-]?[0-9])", "e"),
    (r"(?<![0-9.])0·(?=[0-9])", "0."),
    ("per cent", "%"),
    ("out of", "in"),
    (r"log ?_\{?(2|10)\}? ?", r"log\1 "),
    ("log ?(₂|₁₀) ?", r"log\1 "),
    ("[⁻⁰¹²³⁴-⁹]+", r"^(\g<0>)"),
)
#: Notations that may mean two things, each with the doubt and its remedy.
_DOUBTS = (
    (r"log ?\([^()]*, ?(2|10)\)", "the comma may give a base. Use log2 or log10 for that, and a "
     "point for decimals"),
    (r"[0-9.] ?e ?[+-] [0-9]", "the e may be a power of ten, or 2.718… Write 2e-3, or 2 × e - 3"),
    (r"[×x*·⋅] ?10-[0-9]", "what follows the 10 may be its exponent. Write 10^-3, or 10 - 3"),
)  # fmt: skip
#: A bracket whose value is this near to the number before it may only say that number again.
_RESTATED = 0.2
_TOKEN = re.compile(
    r"""[1-9][0-9]{0,2} (?:[ '’_٬][0-9]{3})+ (?![0-9]) (?:[.,][0-9]+)?  # 1 505
      | [0-9]+ [ ] [1-9][0-9]* / [1-9][0-9]* (?![0-9.,])                # 1 1/2
      | [.,]? [0-9]+ (?:[.,][0-9]+)* \.? (?:e[+-]?[0-9]+)?
      | log (?:2|10) (?=[ ]?[(0-9]) (?![0-9]) | [a-z]+ | \*\* | \S""",
    re.VERBOSE,
)
_Value = Fraction | float


class Reading(NamedTuple):
    #: Exact, unless a function or a fractional power was used.
    value: _Value
    #: The text as it was understood, with its brackets and signs put in.
    formula: str
    #: The value if a mark before three digits, as in 1,505 or 1.505, has its other meaning.
    other: _Value | None = None


def read(text: str, units: Collection[str] = ()) -> Reading:
    """Raises `ValueError`, with a sentence for the reader. The text may end in some `units`."""
    if len(text) > MAX_CHARACTERS:
        raise ValueError(f"The text has {len(text):,} characters; {MAX_CHARACTERS} is the most.")
    tokens = _TOKEN.findall(_tidy(text))
    while len(tokens) > 1 and {tokens[-1], f"{tokens[-1]}s"} & set(units):
        tokens.pop()
    tokens = [_SPELLINGS.get(token, token) for token in tokens]
    if not tokens:
        raise ValueError("Nothing is typed yet.")
    if len(tokens) > MAX_TOKENS:
        raise ValueError(
            f"That has over {MAX_TOKENS} numbers and signs. Work some of it out first."
        )
    value, formula = _Parser(tokens, text, swapped=False).whole()
    try:
        other = _Parser(tokens, text, swapped=True).whole()[0]
    except ValueError:
        other = value
    return Reading(value, formula, None if other == value else other)


def units_in(text: str) -> list[str]:
    """The words of a question that could follow its answer, each with a plural."""
    words = re.findall("[a-z]{3,}", re.sub(r"\$[^$]*\$", "", text.lower()))
    return [x + s for x in words for s in ("", "s") if not {x, x.removesuffix("s")} & _NOT_UNITS]


def ceiling(value: _Value) -> int:
    """Round up, unless a float misses a whole number by rounding, as log 125 / log 5 misses 3."""
    is_rounding = isinstance(value, float) and abs(value - round(value)) <= _ULPS * math.ulp(value)
    return round(value) if is_rounding else math.ceil(value)


def plain(text: str) -> str:
    """With the digits and marks of an English keyboard. Unicode's NFKC would turn 10² into 102."""

    def typed(character: str) -> str:
        if character.isdecimal():
            return str(int(character))
        if unicodedata.category(character) == "Cf":  # invisible
            return ""
        if unicodedata.decomposition(character).startswith(("<wide>", "<small>", "<fraction>")):
            return unicodedata.normalize("NFKC", character)
        return character

    text = re.sub(r"(?<=[\d¼-¾⅐-⅞])(?=[¼-¾⅐-⅞])", " ", text)  # 1½ is not 11/2
    return "".join(map(typed, text)).translate(_MARKS)


def _tidy(text: str) -> str:
    """In lower case, without what comes before an equals sign or after the last digit."""
    text = " ".join(plain(text).lower().replace("$", "").split())
    text = re.sub(r"^(?:.*[=≈~≤≥<>→]|answer:?)|[.,;…]+$", "", text)
    text = re.sub(r"^ ?(?:about|around|roughly|approx\w*\.?|at most|at least)", "", text)
    for pattern, doubt in _DOUBTS:
        if re.search(pattern, text):
            raise ValueError(f"{shown(text)} is ambiguous: {doubt}.")
    for pattern, meaning in _NOTATIONS:
        text = re.sub(pattern, meaning, text)
    return text.translate(_RAISED)


def _numeral(token: str, swapped: bool) -> tuple[Fraction, str]:
    if mixed := re.fullmatch("([0-9]+) ([0-9]+/[0-9]+)", token):
        return int(mixed[1]) + Fraction(mixed[2]), f"({mixed[1]} + {mixed[2]})"
    digits, e, exponent = re.sub("[ '’_٬]", "", token).partition("e")
    if len(exponent.lstrip("+-")) > 3:
        raise ValueError(f"{shown(token)} is not a number that a computer can hold.")
    if re.fullmatch("[1-9][0-9]{0,2}[.,][0-9]{3}", token):
        digits = re.sub("[.,]", "" if ("," in digits) != swapped else ".", digits)
    elif not re.fullmatch("[0-9]*[.,]?[0-9]*", digits):
        grouped = re.fullmatch(
            r"[1-9][0-9]{0,2}([.,])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]*)?", digits
        )
        if not grouped:
            raise ValueError(
                f"The marks in {shown(token)} neither group thousands nor give one decimal point."
            )
        digits = digits.replace(grouped[1], "")
    words = digits.replace(",", ".") + e + exponent
    return Fraction(words), words


class _Parser:
    """Each method reads one line of the grammar, and gives its value and its formula."""

    def __init__(self, tokens: list[str], text: str, swapped: bool) -> None:
        self._left = ["", *reversed(tokens)]
        self._last = ""
        self._text = shown(text.strip())
        self._swapped = swapped

    def whole(self) -> tuple[_Value, str]:
        try:
            value, formula = self._sum()
            if self._take("in"):
                total, words = self._sum()
                value, formula = value / total, f"{formula} in {words}"
            if not math.isfinite(value):
                raise OverflowError
        except ZeroDivisionError:
            raise ValueError(f"{self._text} divides by zero.") from None
        except OverflowError:
            raise ValueError(f"{self._text} is too large to work out.") from None
        if self._left[-1]:
            raise self._stray(self._left[-1])
        return value, formula

    def _take(self, *wanted: str) -> str:
        if self._left[-1] not in wanted:
            return ""
        self._last = self._left.pop()
        return self._last

    def _sum(self) -> tuple[_Value, str]:
        value, formula = self._product()
        while sign := self._take("+", "-"):
            term, words = self._product()
            value, formula = value + (term if sign == "+" else -term), f"{formula} {sign} {words}"
        return value, formula

    def _product(self) -> tuple[_Value, str]:
        value, formula = self._signed()
        while (sign := self._take("×", "/")) or self._at_factor():
            factor, words = self._signed()
            if sign == "/" and (self._at_factor() or self._last in _SCALES):
                raise self._ambiguous(f"what follows {shown(words)} may be above the line or below")
            if not sign and words[0] == "(" and math.isclose(factor, value, rel_tol=_RESTATED):
                raise ValueError(
                    f"{self._text} is ambiguous: the bracket may multiply, or say the same again. "
                    "Give one number, or put × before the bracket."
                )
            value = value / factor if sign == "/" else value * factor
            formula = f"{formula} {sign or '×'} {words}"
        return value, formula

    def _at_factor(self) -> bool:
        return self._left[-1] in ("(", *_FUNCTIONS, *_CONSTANTS)

    def _signed(self) -> tuple[_Value, str]:
        if not (sign := self._take("+", "-")):
            return self._power()
        value, formula = self._signed()
        return (value, formula) if sign == "+" else (-value, f"-{formula}")

    def _power(self) -> tuple[_Value, str]:
        value, formula = self._atom()
        while mark := self._take("!", *_SCALES):
            if mark == "!":
                value = self._apply(_factorial, value)
            else:
                value *= Fraction(10) ** _SCALES[mark]
            formula += f" {mark}" if mark.isalpha() else mark
        if self._take("choose"):
            chosen, words = self._atom()
            return self._apply(_choose, value, chosen), f"({formula} choose {words})"
        if not self._take("^"):
            return value, formula
        exponent, words = self._signed()
        if abs(exponent) == 1 and self._left[-1] == "/" and self._last != ")":
            raise self._ambiguous("the division may be inside the exponent or outside")
        return self._apply(_power, value, exponent), f"{formula}^{words}"

    def _atom(self) -> tuple[_Value, str]:
        token = self._take(self._left[-1])
        if re.match("[.,]?[0-9]", token):
            return _numeral(token, self._swapped)
        if token in _CONSTANTS:
            return _CONSTANTS[token], token
        if token == "(":
            value, formula = self._sum()
            if not self._take(")"):
                raise self._stray(self._left[-1])
            return value, f"({formula})"
        if token not in _FUNCTIONS:
            raise self._stray(token)
        bare = self._left[-1] != "("
        value, formula = self._signed() if bare else self._atom()
        if bare and self._left[-1] == "/" and self._left[-2][:1].isdecimal():
            raise self._ambiguous(f"the division may be inside the {token} or outside")
        return self._apply(_FUNCTIONS[token], value), token + (f"({formula})" if bare else formula)

    def _apply(self, function: Callable[..., _Value], *values: _Value) -> _Value:
        try:
            return function(*values)
        except ValueError:
            raise ValueError(f"{self._text} has no value among the real numbers.") from None

    def _ambiguous(self, why: str) -> ValueError:
        return ValueError(f"{self._text} is ambiguous: {why}. Add brackets.")

    def _stray(self, token: str) -> ValueError:
        if not token:
            return ValueError(f"{self._text} is unfinished: a number or a bracket is missing.")
        if token[-1].isdecimal() or token == ",":
            return ValueError(f"{self._text} has more than one number. Give one, or one formula.")
        return ValueError(
            f"{shown(token)} is not a number, or a sign that can stand there. You can use "
            f"+ - * / ^ ( ) % ! e pi choose, and {', '.join(_FUNCTIONS)}."
        )


def _factorial(n: _Value) -> _Value:
    rounded = math.gamma(n + 1)  # which refuses what is too large
    return rounded if n % 1 else Fraction(math.factorial(int(n)))


def _power(base: _Value, exponent: _Value) -> _Value:
    rounded = math.pow(base, exponent)
    bits = max(part.bit_length() for part in base.as_integer_ratio())
    is_exact = not exponent % 1 and -_MOST_BITS <= bits * exponent <= _MOST_BITS
    return base**exponent if is_exact else rounded


def _choose(n: _Value, k: _Value) -> Fraction:
    if not 0 <= k <= n or n % 1 or k % 1:
        raise ValueError
    if min(k, n - k) > sys.float_info.max_exp:  # it is at least 2 to that power
        raise OverflowError
    ways = math.comb(int(n), int(k))
    if ways > sys.float_info.max:
        raise OverflowError
    return Fraction(ways)
