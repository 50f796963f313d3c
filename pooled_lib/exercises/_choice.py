"""A question that is answered by picking an option."""

from collections.abc import Sequence
from dataclasses import dataclass
from string import ascii_uppercase

from ._fields import check_distinct, check_pairs, check_texts
from ._question import Question, QuizItem, actions
from ._verdict import Verdict, unmarked
from .markup import flowed


@dataclass(frozen=True)
class Choice(Question):
    """A question with one right option. An option is a pair: its text, and why it is so marked.

    Each variant shuffles the options, and letters them from A. The answer is a letter.
    """

    text: str
    right: tuple[str, str]
    wrong: Sequence[tuple[str, str]]
    hint: str = ""

    prompt = 'a letter in quotes, such as "A"'
    is_quick = True
    another = ""

    def __post_init__(self) -> None:
        check_texts(self, "text", "hint")
        check_pairs("each option", [self.right, *self.wrong])
        check_distinct(self.right[:1], self.wrong)
        if not 0 < len(self.wrong) < len(ascii_uppercase):
            raise ValueError(f"wrong must hold from 1 to 25 options, not {len(self.wrong)}")

    @property
    def items(self) -> list[str]:
        return [text for text, _ in (self.right, *self.wrong)]

    @classmethod
    def parse(cls, typed: str, letters: str) -> str:
        if (letter := typed.strip().upper().strip("().")) not in list(letters):
            raise ValueError(f"Pick one of the options, from A to {max(letters)}.")
        return letter

    def mark(self, typed: str, letters: str) -> Verdict:
        """An option may also be given by its text."""
        exact = {flowed(text): x for text, x in zip(self.items, letters, strict=True)}
        by_text = {text.upper(): x for text, x in exact.items()} | exact
        try:
            letter = self.parse(typed, letters)
        except ValueError as error:
            words = typed.strip()
            spellings = (words, words.upper(), words.upper().strip("()."))
            if not (letter := next((by_text[x] for x in spellings if x in by_text), "")):
                return unmarked(str(error))
        if letter == self.key(letters):
            return Verdict(True, f"Right. {self.right[1]}")
        return Verdict(False, f"Not yet. {self.wrong[letters.index(letter) - 1][1]}")

    def key(self, letters: str) -> str:
        return letters[0]

    def worked(self, letters: str) -> str:
        wrong = sorted(zip(letters[1:], self.wrong, strict=True))
        others = (f"**Not {letter}.** {why}" for letter, (_, why) in wrong)
        return "\n\n".join([self.brief(letters), *others])

    def brief(self, letters: str) -> str:
        return f"**{letters[0]} is right.** {self.right[1]}"

    def form(self, items: Sequence[tuple[str, str]], another: str) -> str:
        options = "".join(
            f'<label><input type="radio" name="answer" value="{letter}"><span>{html}</span></label>'
            for letter, html in items
        )
        return f'<div role="radiogroup" aria-label="Options">{options}</div>{actions(another)}'

    def quiz_item(self) -> QuizItem:
        options = [(text, 0, why) for text, why in (self.right, *self.wrong)]
        return QuizItem("multichoice", self.text, options)
