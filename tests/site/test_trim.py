import pytest
from bs4 import BeautifulSoup

from pooled_lib.exercises.markup import Edition, blocks
from press import plain, prose
from press.trim import Trim

_TRIM = Trim({"fano": 5, "primer": None}, {"forests": "Trees", "bibliography": "Sources"}, True)


@pytest.mark.parametrize(
    ("text", "fitted"),
    [
        ("[chapter 6](fano.ipynb#a-6)", "[chapter 5](fano.ipynb#a-6)"),
        ("[6](fano.ipynb), [Table 2](fano.ipynb)", "[5](fano.ipynb), [Table 2](fano.ipynb)"),
        ("[the $[0, 1]$ bound](forests.ipynb#a)", "the $[0, 1]$ bound"),
        ("[The next chapter](forests.ipynb) has", "The full book’s chapter “Trees” has"),
        ("[the proof in chapter 5](forests.ipynb)", "the proof in the full book’s chapter “Trees”"),
        ("[chapter\n6](fano.ipynb)", "[chapter\n5](fano.ipynb)"),
        ("[the next\nchapter](forests.ipynb)", "the full book’s chapter “Trees”"),
        ("It is theirs {cite:p}`a,b`.", "It is theirs."),
        ("`[6](fano.ipynb)` and $[6](fano.ipynb)$", "`[6](fano.ipynb)` and $[6](fano.ipynb)$"),
        (
            "~~~\n[6](fano.ipynb)\n~~~\n- [6](fano.ipynb)",
            "~~~\n[6](fano.ipynb)\n~~~\n- [5](fano.ipynb)",
        ),
        (
            ":::{tip} [6](fano.ipynb)\n> [a\n> [b]](forests.ipynb)\n:::",
            ":::{tip} [5](fano.ipynb)\n> a\n> [b]\n:::",
        ),
        ("| a | b |\n|-|-|\n| [6](fano.ipynb) | 1 |", "| a | b |\n|-|-|\n| [5](fano.ipynb) | 1 |"),
    ],
)
def test_a_link_follows_the_edition(text, fitted):
    assert _TRIM.markdown(text) == fitted


def test_html_is_escaped_outside_formulas_and_code():
    text = r"<b> & $a<b$ `<i>` \$5 <u> \$6"
    assert prose.escaped(text) == r"&lt;b> &amp; $a<b$ `<i>` \$5 &lt;u> \$6"


@pytest.mark.parametrize("text", [r"p \< n \& m", r"\\<b> and \\\<i>", "$$\na<b\n$$ (one)"])
def test_escaping_changes_nothing_that_is_shown(text):
    assert prose.html(prose.escaped(text), Edition()) == prose.html(text, Edition())
    assert "<b>" not in prose.escaped(text) and "¶" not in prose.html(text, Edition())


@pytest.mark.parametrize("language", ["{r}", "{Python}", "{r, echo=FALSE}", "{r fit}", "{.julia}"])
def test_a_language_in_braces_is_not_a_directive(language):
    text = f"```{language}\nx <- a*b*c\n# fit\n```"
    assert plain.markdown(text) == prose.escaped(text) == text


def test_citations_may_be_spaced_and_an_unknown_one_is_named():
    keys = ["aksoylar2013", "aldridge2019"]
    tight, spaced = (plain.markdown(f"{{cite:p}}`{gap.join(keys)}`") for gap in (",", ", "))
    assert tight == spaced and "bibliography" in tight
    with pytest.raises(ValueError, match="no source “nokey”"):
        plain.markdown("{cite:p}`nokey`")


@pytest.mark.parametrize(
    "text",
    ["\n- a\n- b\n\nSlips:\n\n- c", "\n* a\n  * c\n* b", "\n\n1. a\n2. b\n\n$$\nx\n- y\n$$"],
)
def test_a_rubric_is_its_first_list(text):
    assert prose.count_listed(text) == 2


def test_a_problems_plain_words_stay_plain_in_markdown():
    text = "# of tests: 2*3*4, __x__ and $5\n\n1. *This* $a_1*b$, \\$6 and $$c_1$$"
    html = BeautifulSoup(prose.html(prose.literal(text), Edition()), "html.parser")
    theirs = BeautifulSoup(blocks(text, Edition()), "html.parser")
    assert "".join(html.text.split()) == "".join(theirs.text.split())
    assert {tag.name for tag in html.find_all()} == {"p", "em", "span", "div"}


def test_a_directive_is_made_plain_in_any_fence_but_not_inside_code():
    code = "````\n:::{note}\n<b>\n:::\n````"
    text = f"~~~~~{{prf:lemma}} One\n---\nlabel: a\n---\n::::{{dropdown}} Why\n{code}\n::::\n~~~~~"
    made = f"**Lemma (One).**\n\n<details><summary>Why</summary>\n\n{code}\n\n</details>"
    assert plain.markdown(text) == made and prose.escaped(text) == text
