"""A question whose answer is a number."""

import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from numbers import Integral, Real

from .._support import arithmetic, checks
from .._support.checks import shown
from ._fields import check_text, check_texts
from ._question import ExamKey, Question, QuizItem
from ._verdict import Verdict, unmarked
from .markup import digits

#: An answer within this many tolerances is told that it is close.
_CLOSE = 4
#: What a few steps in floating point may lose, as a share. A whole number may lose only the second.
_ROUNDING, _WHOLE_ROUNDING = 1e-12, 1e-6
#: Moodle compares numbers as floats, to this many digits.
_QUIZ_DIGITS = 14
#: In centimetres, on an exam paper.
_ROOM = 4
_UNITS = ("tests", "pools", "queries", "items", "or", "more", "in", "per", "times", "x", "×")


@dataclass(frozen=True)
class Number(Question):
    """A question whose answer is typed. An `int` must be exact, and a `float` near enough.

    Every text may have paragraphs, ``$formulas$``, emphasis and links. Nothing in it is HTML.
    """

    text: str
    answer: int | float
    solution: str
    hint: str = ""
    #: What to tell a reader, and the wrong answer that calls for it.
    slips: Mapping[str, float] = field(default_factory=dict)
    #: A word that may follow the answer, in the plural. "Tests" and a few others always may.
    #: Without it, any word of the text may.
    unit: str = ""
    #: The share by which a `float` may be missed. The variant's text states it.
    tolerance: float = 0.01
    #: Whether it is a number of whole things that are needed, so that it may be rounded up.
    rounds_up: bool = False

    prompt = "your number. You may compute it here"
    example = "1/6, 2 log 2, C(9, 3), Phi(1)"

    def __post_init__(self) -> None:
        check_texts(self, "text", "solution", "hint", "unit")
        if not isinstance(self.slips, Mapping) or not all(isinstance(x, str) for x in self.slips):
            raise TypeError(
                f"slips must be a dict from messages to values, not {shown(self.slips)}"
            )
        check_text("a slip", " ".join(self.slips))
        for name, value in [("answer", self.answer), *(("a slip", x) for x in self.slips.values())]:
            if isinstance(value, bool) or not isinstance(value, Real):
                raise TypeError(f"{name} must be an int or a float, not {shown(value)}")
            if not abs(value) <= sys.float_info.max:
                raise ValueError(f"{name} must be finite, and fit in a float, not {shown(value)}")
        checks.between("tolerance", self.tolerance, 0, 1)
        object.__setattr__(self, "answer", _plain(self.answer))
        object.__setattr__(self, "slips", {why: _plain(x) for why, x in self.slips.items()})

    @property
    def instruction(self) -> str:
        if isinstance(self.answer, int):
            return "Give an exact whole number."
        return f"Give a number, to within {100 * self.tolerance:g}%."

    @classmethod
    def parse(cls, typed: str, letters: str, unit: str = "", *words: str) -> arithmetic.Reading:
        return arithmetic.read(typed, (unit, *words, *_UNITS))

    def mark(self, typed: str, letters: str) -> Verdict:
        words = arithmetic.units_in(self.text)
        unit = self.unit or ("nats" if "nats" in words else "")
        try:
            value, formula, other = self.parse(typed, letters, unit, *([] if unit else words))
        except ValueError as error:
            named = unit and typed.strip()[-1:].isalpha()
            return unmarked(f"{error} The answer is in {unit}." if named else str(error))
        if other and self._is_near(other, 10) and not self._is_near(value, 50):
            return unmarked(
                f"{shown(typed.strip())} is ambiguous: it could be {float(value):.12g} or "
                f"{float(other):.12g}, since a mark before three digits may group thousands. "
                "Use a point for decimals, and digits alone for thousands."
            )
        if isinstance(self.answer, int) and isinstance(value, float) and math.ulp(value) > 1:
            return unmarked(f"{formula} is too large to work out exactly. Give its digits.")
        reading = self._reading(value, formula)
        if self._matches(value, self.answer):
            return Verdict(True, f"{reading} Right.", True, reading)
        if slips := [why for why, slip in self.slips.items() if self._matches(value, slip)]:
            why = min(slips, key=lambda why: abs(self.slips[why] - value))
        elif 0 < self.answer < 1 and "%" not in formula and self._matches(value / 100, self.answer):
            return unmarked(f"{reading} Is that a percentage? If so, type the % sign too.")
        elif isinstance(self.answer, int) and not self._matches(value, round(value)):
            return unmarked(f"{reading} This problem wants a whole number.")
        elif self._matches(value, self.answer, _CLOSE):
            why = "That is close. Did you round a step too early, or keep too few digits?"
        else:
            why = "Try the hint." if self.hint else "Try again."
        return Verdict(False, f"{reading} Not yet. {why}", True, reading)

    def _reading(self, value: Fraction | float, formula: str) -> str:
        if formula.strip("-").replace(".", "").isdecimal():
            return f"Read as {formula}."
        found = f"{float(value):.6g}"
        if float(value).is_integer():
            found = str(round(value)) if isinstance(self.answer, int) else f"{float(value):.12g}"
        remark = " Here log is the natural logarithm." if "log(" in formula else ""
        return f"Read as {formula} = {found}.{remark}"

    def _margin(self, target: float) -> float:
        """How far an answer may be from `target`, and still match it."""
        return 0 if isinstance(self.answer, int) else self.tolerance * abs(target)

    def _matches(self, value: Fraction | float, target: float, margins: float = 1) -> bool:
        if self.rounds_up and value == arithmetic.ceiling(target):
            return True
        rounding = _ROUNDING * (abs(target) or 1)
        if isinstance(self.answer, int):
            rounding = min(rounding, _WHOLE_ROUNDING)
        return abs(Fraction(value) - Fraction(target)) <= margins * self._margin(target) + rounding

    def _is_near(self, value: Fraction | float, factor: float) -> bool:
        return bool(self.answer) and 1 / factor < value / self.answer < factor

    def key(self, letters: str) -> int | float:
        return self.answer

    def worked(self, letters: str) -> str:
        return self.solution

    def _rounded(self) -> list[int]:
        """The next whole number, if that is right and the margin does not reach it."""
        whole = arithmetic.ceiling(self.answer)
        return [whole] if self.rounds_up and whole > self.answer + self._margin(self.answer) else []

    def quiz_item(self) -> QuizItem | None:
        if isinstance(self.answer, int) and abs(self.answer) >= 10**_QUIZ_DIGITS:
            return None
        foreseen = [("Right.", self.answer), *self.slips.items()]
        answers = [(value, self._margin(value), why) for why, value in foreseen]
        answers[1:1] = [(whole, 0, "Right.") for whole in self._rounded()]
        text = f"{self.text}\n\n{self.instruction}"
        return QuizItem("numerical", text, answers, self.solution, 1 + len(self._rounded()))

    def exam_key(self, letters: str) -> ExamKey:
        shown_digits = max(5, 3 - math.floor(math.log10(self.tolerance)))
        written = partial(digits, significant=shown_digits)
        answer = written(self.answer)
        if margin := self._margin(self.answer):
            low, high = self.answer - margin, self.answer + margin
            answer += f" (from {written(low)} to {written(high)})"
        answer += "".join(f", or {whole}" for whole in self._rounded())
        slips = (f"**If they write {written(x)}.** {why}" for why, x in self.slips.items())
        shares = [("for a right method", 0.5), ("for the answer", 0.5)]
        return ExamKey(answer, "\n\n".join([self.solution, *slips]), _ROOM, shares)


def _plain(value: float) -> int | float:
    return int(value) if isinstance(value, Integral) else float(value)
