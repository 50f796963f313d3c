"""A lecturer's own edition: from a course's file, and from a shorter ``_toc.yml``."""

import os
import re
import shutil
import subprocess
import sys

import pypdf
import yaml
from bs4 import BeautifulSoup
from playwright.sync_api import expect

import browsing
from oracles import ROOT

_SIX = ["setup", "counting", "genie", "transition", "fano", "penguins"]


def _soup(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def _is_trimmed(site):
    front = _soup(site / "chapters" / "welcome.html").select_one("article")
    listed = [link.text for link in front.select(".toctree-wrapper a")]
    assert "5. Fano’s inequality" in listed and "three weeks" not in front.text
    assert len([title for title in listed if title[0].isdigit()]) == 6
    for name in ("teaching", "forests", "7-forests", "wave"):
        assert not [*site.parent.rglob(f"{name}.html"), *site.rglob(f"{name}.ipynb")]
    assert list(site.rglob("fano-curve-*.svg")) and not list(site.rglob("wave-*.svg"))
    assert "Teaching guide" not in (site / "searchindex.js").read_text("utf-8")
    assert browsing.broken_links(site) == []


def test_a_course_builds_its_edition_and_its_exam(site, tmp_path, browser):
    file, edition = ROOT / "tests" / "lecturer" / "course.yml", tmp_path / "site"
    command = [sys.executable, ROOT / "tools" / "course.py", tmp_path, "--course", file]
    said = subprocess.check_output([*command, "--parts", "exam", "site"], text=True)
    assert [line.split()[0] for line in said.splitlines()] == ["Wrote"] * 2, said
    paper, key = (pypdf.PdfReader(tmp_path / "exam" / f"{x}-B.pdf").pages for x in ("exam", "key"))
    assert "Answer:" in key[0].extract_text() and "Answer:" not in paper[0].extract_text()
    assert "One of" in paper[0].extract_text() and "\\frac" not in paper[0].extract_text()

    _is_trimmed(edition)
    for path in [*edition.glob("*.html"), *edition.glob("[cls]*/*.html")]:
        text = path.read_text("utf-8")
        assert not re.search(
            r"<i>(counts|Lecturer|Uni|lec|ques|true|Wait|tick|doub|twi|squ|ple)", text
        ), path
        assert 'data-fold="solution"' not in text and 'class="answer' not in text, path
    downloads = "".join(x.read_text("utf-8") for x in edition.glob("_sources/chapters/*"))
    assert "A full answer has" not in downloads and "{admonition} Hint" in downloads
    everything = b"".join(x.read_bytes() for x in edition.rglob("*") if x.is_file())
    assert b"horse battery" not in everything and b"count_rows" not in everything
    assert "Theorem 5.1" in _soup(edition / "slides" / "mine.html").text
    assert "<i>tickets</i> wins" in _soup(edition / "slides" / "mine.html").text

    with browsing.serving(edition) as root, browsing.reading(browser, root) as open_page:
        page = open_page("extra")
        expect(page.locator(".credits")).to_have_text(
            "A. <i>Lecturer</i> · © 2027 <i>University</i>"
        )
        card = browsing.problem(page, "doubling")
        card.get_by_role("button", name="New numbers").click()
        expect(card.locator("form")).not_to_have_attribute("data-seed", "0")
        browsing.answer(card, 2 * int(re.search(r"(\d+)\?", card.inner_text())[1]), "right")
        assert "Solution" not in card.inner_text()
        code = 'exercises.check("square", lambda n: n**2)'
        expect(browsing.run_cell(page, "square", code)).to_contain_text("Correct")
        assert page.problems == []


def test_a_shorter_table_of_contents_leaves_nothing_of_the_last_build(site, tmp_path):
    for name in ("chapters", "slides", "_build/html", "_build/jupyter_execute", "_build/.doctrees"):
        shutil.copytree(ROOT / name, tmp_path / name)
    shutil.copy(ROOT / "_config.yml", tmp_path)
    part = {"caption": "Six", "numbered": 1, "chapters": [{"file": f"chapters/{x}"} for x in _SIX]}
    toc = {"format": "jb-book", "root": "chapters/welcome", "parts": [part]}
    (tmp_path / "_toc.yml").write_text(yaml.safe_dump(toc))
    done = subprocess.run(
        [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", "."],
        cwd=tmp_path,
        env=os.environ | {"POOLED_RUNTIME": "no-such-folder"},  # which saves a minute
        capture_output=True,
        text=True,
    )
    (warning,) = re.findall("WARNING.*", done.stdout + done.stderr)
    assert "only their presets" in warning
    _is_trimmed(tmp_path / "_build" / "html")
    assert not list((tmp_path / "_build").rglob("teaching.*"))
