import pytest

from press.slides import decks


def _read(tmp_path, middle):
    text = f"# Deck\n\n## One\n\n{middle}\n\nNotes: Hidden.\n\n## Two\n\nNotes: Also hidden.\n"
    (tmp_path / "deck.md").write_text(text, encoding="utf-8")
    return decks.read(tmp_path / "deck.md", {})


@pytest.mark.parametrize(
    "middle",
    [
        "~~~\n## [1] 4\nNotes: no\n~~~",
        "````r\n```\n## [1] 4\n```\nlab: no\n````",
        "```code``` starts this line.",
        "```\n~~~\n## [1] 4\n```",
        "- A list\n\n  ```\n  ## [1] 4\n  Ask: no\n  ```",
        "   ```\n## [1] 4\n   ```",
        "Indented:\n\n    ## [1] 4\n    lab: no",
        "> ## Quoted",
        "Underlined\n---",
        "```{r}\n## [1] 4\nlab: no\n```",
        "```{.python}\nproblem: str = 'no'\n```",
        "```{note}\n## Inside\n```",
        "```\n\f\u2028\n```",
    ],
)
def test_only_a_heading_starts_a_slide_and_code_stays_code(tmp_path, middle):
    _, one, two = _read(tmp_path, middle).slides
    assert (one.title, two.title) == ("One", "Two")
    assert [(x.kind, x.body.strip("\n")) for x in one.blocks] == [
        ("text", middle),
        ("notes", "Hidden."),
    ]
    assert [block.kind for block in two.blocks] == ["notes"]


@pytest.mark.parametrize(
    "body", ["$$\na\n$$.", "$$a\n=b$$,", "$$\na", "```python\nx\n```", "A ` and $5", "Title\n---"]
)
@pytest.mark.parametrize("marker", ["", "Then: "])
def test_nothing_in_one_block_hides_the_next(tmp_path, marker, body):
    slide = f"## One\n{marker}{body}\nNotes: Hidden.\n"
    (tmp_path / "deck.md").write_text(f"# Deck\n{slide}{slide}$$\nc\n$$", encoding="utf-8")
    _, *slides = decks.read(tmp_path / "deck.md", {}).slides
    kinds = ["then" if marker else "text", "notes"]
    assert [[x.kind for x in slide.blocks] for slide in slides] == [kinds, kinds]
    assert [slide.blocks[0].body for slide in slides] == [body, body]


@pytest.mark.parametrize(
    "middle", ["Then: ```\nx", "```\nx", "````\nx\n```", "~~~\nx\n```", ":::{note}\nx"]
)
def test_a_fence_that_would_swallow_the_notes_is_refused(tmp_path, middle):
    with pytest.raises(ValueError, match="line 5: this block runs on to the end"):
        _read(tmp_path, middle)
