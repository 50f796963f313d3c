"""A proof to be built from its steps."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from string import ascii_uppercase

from .._support.checks import shown
from ._fields import check_distinct, check_pairs, check_texts
from ._question import ExamKey, Question, actions
from ._verdict import Verdict, unmarked

_MOVES = "".join(
    f'<button type="button" data-move="{move}" aria-label="{says}">{text}</button>'
    for move, says, text in [
        ("add", "Use step {0}", "Use"),
        ("up", "Move step {0} up", "↑"),
        ("down", "Move step {0} down", "↓"),
        ("drop", "Remove step {0}", "Remove"),
    ]
)


@dataclass(frozen=True)
class Step:
    """A true step of a `Proof`."""

    #: What it provides, as a phrase such as "the bound on the variance". Readers see it.
    gives: str
    text: str
    #: What it takes from earlier steps, each by its `gives`.
    needs: Sequence[str] = ()

    def __post_init__(self) -> None:
        check_texts(self, "gives", "text")


@dataclass(frozen=True)
class Proof(Question):
    """A claim, its steps in one valid order, and false steps, each as its text and its fault.

    Each variant shuffles all the steps, and letters them from A. An answer is some letters, such
    as ``"C A D"``. It passes if it has every true step after those it needs, and no false one.
    """

    text: str
    steps: Sequence[Step]
    false: Sequence[tuple[str, str]]
    hint: str = ""
    #: Follows the steps in the solution.
    remark: str = ""

    prompt = 'the letters of your steps in order, such as "A B C"'
    instruction = "Put the true steps in a valid order, and leave out the false."
    can_be_part = False
    another = "Start again"

    def __post_init__(self) -> None:
        check_texts(self, "text", "hint", "remark")
        check_pairs("each false step", self.false)
        if not all(isinstance(step, Step) for step in self.steps):
            raise TypeError(f"steps must be a list of Step, not {shown(self.steps)}")
        if not self.steps or len(self.items) > len(ascii_uppercase):
            raise ValueError("a proof needs a true step, and may have 26 steps in all")
        check_distinct([step.text for step in self.steps], self.false)
        given: set[str] = set()
        for step in self.steps:
            if missing := [each for each in step.needs if each not in given]:
                raise ValueError(
                    f"the step that gives {shown(step.gives)} needs {shown(missing[0])}, which no "
                    "earlier step gives. List the steps in a valid order, and needs as a list"
                )
            if step.gives in given:
                raise ValueError(f"two steps give {shown(step.gives)}. Rename one")
            given.add(step.gives)

    @property
    def items(self) -> list[str]:
        return [*(step.text for step in self.steps), *(text for text, _ in self.false)]

    def dealt(self, letters: str) -> list[tuple[str, str]]:
        """If their letters put the true steps in a valid order, the pack is cut until they are not.

        The letters stay, since readers' records and lecturers' keys hold them.
        """
        pack = super().dealt(letters)
        true = letters[: len(self.steps)]
        for cut in (0, *range(len(pack) // 2, len(pack)), *range(1, len(pack) // 2)):
            shown = pack[cut:] + pack[:cut]
            if not self.mark(" ".join(x for x, _ in shown if x in true), letters):
                return shown
        return pack

    @classmethod
    def parse(cls, typed: str, letters: str) -> str:
        order = re.sub(r"[\s,;.>→-]", "", typed.upper())
        if not order or not set(order) <= set(letters):
            raise ValueError(
                f"Give your steps in order. Their letters run from A to {max(letters)}."
            )
        if len(set(order)) < len(order):
            raise ValueError("Use each step at most once.")
        return order

    def mark(self, typed: str, letters: str) -> Verdict:
        try:
            order = self.parse(typed, letters)
        except ValueError as error:
            return unmarked(str(error))
        return replace(self._verdict(order, letters), credit=self._credit(order, letters))

    def _credit(self, order: str, letters: str) -> float:
        """A share for each true step that can stay where it is, less one for each false step."""
        rests_on: dict[str, set[str]] = {}
        for step in self.steps:
            rests_on[step.gives] = set(step.needs).union(*(rests_on[x] for x in step.needs))

        @cache
        def most_kept(names: tuple[str, ...]) -> int:
            if not names:
                return 0
            allowed = tuple(x for x in names[1:] if x not in rests_on[names[0]])
            return max(most_kept(names[1:]), 1 + most_kept(allowed))

        places = [letters.index(letter) for letter in order]
        true = tuple(self.steps[k].gives for k in places if k < len(self.steps))
        return max(0, most_kept(true) - (len(places) - len(true))) / len(self.steps)

    def _verdict(self, order: str, letters: str) -> Verdict:
        given = set()
        for number, letter in enumerate(order, 1):
            place = letters.index(letter)
            named = f"Not yet. Your step {number}, {letter},"
            if place >= len(self.steps):
                return Verdict(False, f"{named} is false. {self.false[place - len(self.steps)][1]}")
            if missing := [each for each in self.steps[place].needs if each not in given]:
                return Verdict(False, f"{named} comes too soon. It needs {missing[0]}.")
            given.add(self.steps[place].gives)
        if len(given) < len(self.steps):
            return unmarked("Every step so far holds, but the proof is not finished.")
        return Verdict(True, "Right. Each step is true, and rests on those before it.")

    def key(self, letters: str) -> str:
        return " ".join(letters[: len(self.steps)])

    def worked(self, letters: str) -> str:
        true = (f"**{x}.** {step.text}" for x, step in zip(letters, self.steps, strict=False))
        return "\n\n".join(["One valid order is this.", *true, *self._faults(letters), self.remark])

    def _faults(self, letters: str) -> list[str]:
        faults = sorted(zip(letters[len(self.steps) :], self.false, strict=True))
        return [f"**{letter} is false.** {why}" for letter, (_, why) in faults]

    def form(self, items: Sequence[tuple[str, str]], another: str) -> str:
        steps = "".join(
            f'<li data-step="{letter}"><div>{html}</div><span>{_MOVES.format(letter)}</span></li>'
            for letter, html in items
        )
        return (
            f'<ul class="problem-steps" aria-label="Unused steps">{steps}</ul>'
            '<div class="problem-built"><b>Your proof</b><ol aria-label="Your proof"></ol></div>'
            f"{actions(another)}"
        )

    def exam_key(self, letters: str) -> ExamKey:
        letter = {step.gives: x for step, x in zip(self.steps, letters, strict=False)}
        needs = (
            f"{letter[step.gives]} needs {' and '.join(letter[x] for x in step.needs)}."
            for step in self.steps
            if step.needs
        )
        return ExamKey(
            f"{self.key(letters)}, or any order in which each step follows those that it needs",
            "\n\n".join([" ".join(needs), *self._faults(letters)]),
            shares=[
                ("for each true step that can stay where it is", 1 / len(self.steps)),
                ("off for each false step, down to 0", 1 / len(self.steps)),
            ],
        )
