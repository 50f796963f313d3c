"""Editing and running code cells on the site."""

import pytest
from playwright.sync_api import expect

import browsing

_CELL = "pool-information-exercise"


@pytest.fixture(scope="module")
def page(browser, address):
    with browsing.reading(browser, address) as open_page:
        yield open_page("fano")


def test_the_checker_runs_after_the_cells_that_it_needs(page):
    answer = """def f(hidden, q):
    return sum(binomial_entropy(size, q) for size in hidden) - binomial_entropy(sum(hidden), q)
exercises.check("pool-information", f)"""
    expect(browsing.run_cell(page, _CELL, answer)).to_contain_text("Correct on all")


def test_a_cells_settings_end_when_it_is_run_again(reader):
    page = reader("fano")
    code = """from __future__ import annotations
import pickle, warnings, numpy as np
class Pool: ...
print(np.array([1 / 3]), type(pickle.loads(pickle.dumps(Pool()))).__name__, np.log(0.0))
np.set_printoptions(precision=2), np.seterr(all="raise"), warnings.simplefilter("error")
print({k})"""
    for k in (1, 2):
        result = browsing.run_cell(page, "imports", code.format(k=k))
        expect(result).to_contain_text(f"[0.33333333] Pool -inf {k}")


def test_text_figures_and_tracebacks(page):
    result = browsing.run_cell(page, _CELL, "print('<b>bold</b>')\n1 / 0")
    expect(result).to_contain_text("<b>bold</b>")
    assert result.locator("b").count() == 0
    trace = result.locator(".error").text_content()
    assert "ZeroDivisionError" in trace and "1 / 0" in trace and "cells.py" not in trace
    result = browsing.run_cell(page, _CELL, "import matplotlib.pyplot as plt\nplt.plot([1, 3, 2]);")
    expect(result.locator("img")).to_be_visible()


def test_stop_ends_an_endless_loop_and_the_page_recovers(page):
    cell = page.locator(f"#cell-{_CELL}")
    browsing.run_cell(page, _CELL, "pass")
    cell.locator("textarea").fill("print('going')\nwhile True: pass")
    cell.locator("textarea").press("Shift+Enter")
    expect(cell.locator(".cell-result")).to_contain_text("going")
    cell.get_by_role("button", name="Stop").click()
    expect(browsing.run_cell(page, _CELL, "6 * 7")).to_have_text("42")
    browsing.settle(browsing.lab(page, "fano-curve"))


def test_edits_are_stored_in_format_1_survive_a_reload_and_can_be_reset(reader):
    page = reader("fano", save_data=True)
    cell, key = page.locator("#cell-imports"), "pooled:1:/html/chapters/fano#cell-imports"
    cell.get_by_role("button", name="Edit").click()
    cell.locator("textarea").fill("mine = 1")
    assert page.evaluate("key => localStorage.getItem(key)", key) == "mine = 1"
    page.reload()
    expect(cell.locator("textarea")).to_have_value("mine = 1")
    page.on("dialog", lambda dialog: dialog.accept())
    cell.get_by_role("button", name="Reset").click()
    page.reload()
    expect(cell.get_by_role("button", name="Edit")).to_be_visible()
    expect(cell.locator(".cell_input pre")).to_contain_text("import math")


def test_pyplot_shows_several_figures_in_order(page):
    code = """%matplotlib inline
import matplotlib.pyplot as plt
plt.plot([1, 3, 2])
plt.show()
print("between")
plt.figure().add_subplot(projection="3d").plot([0, 1], [0, 1], [0, 1])
plt.show()"""
    result = browsing.run_cell(page, _CELL, code)
    tags = result.evaluate("result => [...result.children].map((child) => child.tagName)")
    assert tags == ["IMG", "PRE", "IMG"]


def test_the_rest_of_python_comes_on_demand(page):
    status = page.locator(f"#cell-{_CELL}").get_by_role("status")
    status.evaluate("""(line) => {
      window.said = [];
      new MutationObserver(() => said.push(line.textContent)).observe(line, { childList: true });
    }""")
    code = """import sqlite3, xml.dom.minidom, numpy.polynomial, scipy.stats, scipy.signal
from matplotlib import animation, sankey
row = sqlite3.connect(":memory:").execute("select 6").fetchone()
print(scipy.stats.binom.cdf(1, 2, 0.5), row)"""
    expect(browsing.run_cell(page, _CELL, code)).to_have_text("0.75 (6,)")
    assert any(line.startswith("Downloading scipy.signal") for line in page.evaluate("said"))


def test_source_is_there_for_tracebacks_and_help(page):
    code = """import inspect, numpy, pooled_lib
print(inspect.getsource(pooled_lib.simulate))
help(pooled_lib.Population)
numpy.linspace(0, 1, -1)"""
    result = browsing.run_cell(page, _CELL, code)
    expect(result).to_contain_text("bar.show(rate.trials)")
    expect(result).to_contain_text("class Population")
    expect(result.locator(".error")).to_contain_text("raise ValueError(")


@pytest.mark.parametrize(
    ("code", "advice"), [("input()", "cannot wait for typing"), ("import pandas", "named pandas")]
)
def test_what_cannot_work_is_explained(page, code, advice):
    result = browsing.run_cell(page, _CELL, code)
    expect(result).to_contain_text(advice)
    expect(result).not_to_contain_text("Traceback")


def _two_tabs(reader):
    first = reader("fano", save_data=True)
    second = first.context.new_page()
    second.goto(first.url)
    cells = [tab.locator("#cell-imports") for tab in (first, second)]
    for cell in cells:
        cell.get_by_role("button", name="Edit").click()
    return cells


def test_an_edit_in_one_tab_shows_in_the_other(reader):
    first, second = (cell.locator("textarea") for cell in _two_tabs(reader))
    first.fill("a = 1")
    expect(second).to_have_value("a = 1")
    second.press("End")
    second.press_sequentially("0")
    expect(first).to_have_value("a = 10")


def test_an_edit_that_another_tab_replaces_is_kept(reader):
    first, second = _two_tabs(reader)
    first.locator("textarea").fill("precious = 1")
    expect(second.locator("textarea")).to_have_value("precious = 1")
    second.locator("textarea").fill("other = 2")
    expect(first.locator(".cell-others")).to_contain_text("precious = 1")
    first.page.close()
    second.page.reload()
    second.get_by_role("button", name="Use this version").click()
    expect(second.locator("textarea")).to_have_value("precious = 1")
    expect(second.locator(".cell-others")).to_contain_text("other = 2")


def test_a_cell_says_when_its_integers_overflow(reader):
    page = reader("fano")
    for code in ("np.prod(np.arange(1, 15))", "np.array([10**5]) ** 2", "np.arange(3) * 10**10"):
        told = browsing.run_cell(page, "imports", f"import numpy as np\n{code}")
        expect(told).to_contain_text("32 bits in a browser")
    code = "import numpy as np\nprint(np.prod(np.arange(1, 15), dtype=np.int64), np.arange(3) * 2)"
    expect(browsing.run_cell(page, "imports", code)).to_have_text("87178291200 [0 2 4]")


def test_an_edit_says_what_it_no_longer_matches(reader):
    page = reader("fano", save_data=True)
    cell, lab = page.locator("[data-task] .cell"), browsing.lab(page, "fano-curve")
    expect(cell.locator(".cell-stale")).to_be_hidden()
    cell.get_by_role("button", name="Edit").click()
    cell.locator("textarea").fill("1")
    page.reload()
    expect(cell.locator(".cell-stale")).to_contain_text("before your edit", use_inner_text=True)
    expect(cell.locator(".cell-stale")).to_be_visible()
    browsing.choose(lab, "Show code")
    lab.get_by_role("button", name="Edit").click()
    lab.locator("textarea").fill("1")
    lab.locator("[data-preset='1']").click()
    expect(lab.locator(".cell-bar")).to_contain_text("does not follow the lab’s controls")
