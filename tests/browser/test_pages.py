"""What every page shows before Python starts."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import book
import browsing
from oracles import ROOT
from pooled_lib import labs

_PHONE = {"width": 320, "height": 700}
#: Formulas that reach past their column, with nothing around them that scrolls.
_CUT_OFF = """() => [...document.querySelectorAll("article mjx-math")].filter((math) => {
  const { right } = math.getBoundingClientRect();
  for (let box = math.parentElement; box.tagName !== "MAIN"; box = box.parentElement) {
    const { overflowX, display } = getComputedStyle(box);
    if (overflowX === "auto" && box.tagName !== "ARTICLE") return false;
    if (!display.startsWith("inline") && right > box.getBoundingClientRect().right + 8) return true;
  }
}).map((math) => math.parentElement.textContent)"""
#: At each preset of each lab: its height, the top of its picture, and its smallest button.
_LABS = """() => [...document.querySelectorAll("[data-lab]")].flatMap((lab) =>
  [...lab.querySelectorAll("[data-action=reset], [data-preset]")].map((button) => {
    button.click();
    const { top, height } = lab.getBoundingClientRect();
    const boxes = [...lab.querySelectorAll("button")].map((x) => x.getBoundingClientRect());
    const sides = boxes.filter((x) => x.width).flatMap((x) => [x.width, x.height]);
    const picture = lab.querySelector(".lab-main").getBoundingClientRect().top - top;
    return { lab: lab.dataset.lab, height, picture, button: Math.min(...sides) };
  }))"""
_BLOCK_STORAGE = """for (const name of ["localStorage", "sessionStorage", "caches"]) {
  const get = () => { throw new DOMException("blocked", "SecurityError"); };
  Object.defineProperty(window, name, { get, configurable: true });
}"""
_OUTSIDE_MATH = """() => {
  const article = document.querySelector("article.bd-article").cloneNode(true);
  for (const part of article.querySelectorAll("mjx-container, pre, code, script, .sig")) {
    part.remove();
  }
  return article.textContent;
}"""


@pytest.mark.parametrize("name", book.PAGES)
def test_a_page_is_typeset_and_it_and_its_labs_fit_the_screen(reader, name):
    page = reader(name, save_data=True, viewport=_PHONE, typeset=True)
    page.evaluate("window.MathJax?.startup?.promise.then(() => 0)")
    assert page.locator("mjx-merror").count() == 0 and str(ROOT) not in page.content()
    assert page.locator("article .math:not(:has(mjx-container))").count() == 0
    assert (
        re.findall(r".{0,20}(?:\\[a-z(\[]|\$|:::|\*\*).{0,20}", page.evaluate(_OUTSIDE_MATH)) == []
    )
    assert page.evaluate("document.documentElement.scrollWidth") <= _PHONE["width"]
    assert page.evaluate(_CUT_OFF) == []
    if name in book.NOTEBOOKS and book.lab_names(name):
        page.set_viewport_size({"width": 375, "height": 700})
        assert [x for x in page.evaluate(_LABS) if x["button"] < 23.9 or x["picture"] > 110] == []
        page.set_viewport_size({"width": 1366, "height": 650})
        expect(page.locator(".lab-stage.is-narrow:visible")).to_have_count(0, timeout=10_000)
        assert [x for x in page.evaluate(_LABS) if x["height"] > 600 or x["picture"] > 110] == []
    assert page.problems == []


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.parametrize("name", ["setup", "genie"])
def test_axe_finds_nothing(reader, name, scheme):
    page = reader(name, save_data=True, color_scheme=scheme, typeset=True)
    expect(page.locator("html")).to_have_attribute("data-theme", scheme)
    page.get_by_role("button", name="Edit cell 1", exact=True).click()
    found = Axe().run(page).response
    assert found["passes"]
    assert [(v["id"], [n["target"] for n in v["nodes"]][:5]) for v in found["violations"]] == []


def test_presets_work_before_python_and_by_keyboard(reader):
    page, lab = reader("welcome", save_data=True), labs.catalog()["puzzle"]
    element = browsing.lab(page, lab.name)
    browsing.settle(element, "static")
    expect(element).to_contain_text(re.compile(r"Python is a \d\d MB download"))
    for preset in lab.presets:
        element.get_by_role("button", name=preset.question).press("Enter")
        assert browsing.sentences(element) == lab.run(**preset.values).summary
    assert page.workers == []


@pytest.mark.parametrize("way", ["no scripts", "from disk", "print"])
def test_the_default_frame_always_shows(reader, site, way):
    options = {
        "no scripts": {"java_script_enabled": False},
        "from disk": {"root": f"{site.as_uri()}/"},
        "print": {"save_data": True},
    }
    page = reader("welcome", **options[way])
    if way == "print":
        page.emulate_media(media="print")
    expect(browsing.lab(page, "puzzle").get_by_role("button", name="item 1").first).to_be_visible()
    element = browsing.lab(page, "transition")
    expect(element.locator("img")).to_be_visible()
    assert element.locator("img").evaluate("image => image.naturalWidth") > 0
    expect(element.get_by_text(labs.catalog()["transition"].run().summary)).to_be_visible()


def test_the_page_has_its_colours_without_scripts(reader):
    header = reader("fano", java_script_enabled=False).locator(".bd-header-article")
    expect(header).to_have_css("background-color", "rgb(255, 255, 255)")


def test_a_diagram_is_a_figure_with_a_caption_and_a_layout_for_phones(reader):
    figure = reader("fano", save_data=True, viewport=_PHONE).locator("figure#diagram-doubt")
    expect(figure.locator("figcaption")).to_have_text(labs.diagram("doubt").caption)
    expect(figure.locator("img")).to_have_attribute("alt", labs.diagram("doubt").alt)
    assert figure.locator("img").evaluate("image => image.currentSrc").endswith("narrow.svg")


def test_punctuation_stays_with_its_formula(reader):
    page = reader("primer", save_data=True)
    after = page.locator("article span.math").evaluate_all(
        "all => all.map((math) => (math.closest('.formula') ?? math).nextSibling?.data ?? '')"
    )
    assert len(after) > 50 and [text for text in after if re.match("[.,;:?)]", text)] == []


@pytest.mark.parametrize("storage", ["allowed", "blocked"])
def test_the_phones_menu_and_search_work(reader, address, storage):
    page = reader("glossary", viewport=_PHONE)
    if storage == "blocked":
        page.add_init_script(_BLOCK_STORAGE)
        page.reload()
    page.locator(".primary-toggle:visible").first.click()
    link = page.locator(".bd-links").get_by_role("link", name="The genie")
    expect(link).to_be_in_viewport(timeout=10_000)
    page.goto(f"{address}search.html?q=hamming+ball")
    expect(page.locator("#search-results a[href*='glossary.html']").first).to_be_visible()
    assert page.problems == []


@pytest.mark.parametrize(
    ("typed", "best"),
    [("Fano's inequality", "fano"), ("fano’s", "fano"), ("genie", "genie"), ("Renyi", "")],
)
def test_search_finds_what_a_keyboard_types(reader, address, typed, best):
    page = reader("glossary", save_data=True, typeset=True)
    page.goto(f"{address}search.html?q={typed}")
    first = page.locator("#search-results li > a").first
    expect(first).to_have_attribute("href", re.compile(rf"{best}\.html\?find"), timeout=20_000)
    first.click()
    expect(page.locator("article mark").first).to_be_attached(timeout=20_000)


def test_search_results_are_typeset(reader, address):
    page = reader("glossary", typeset=True)
    page.goto(f"{address}search.html?q=entropy")
    results = page.locator("#search-results")
    expect(results).to_contain_text("Search finished")
    expect(results.locator("mjx-container").first).to_be_visible()
    expect(results).not_to_contain_text(re.compile(r"\\[a-z(]|\.ipynb"), timeout=20_000)


@pytest.mark.parametrize("choice", [{"renderer": "SVG"}, {"explorer": True}, {"collapsible": True}])
def test_a_stored_choice_in_mathjaxs_menu_works(reader, choice):
    page = reader("notation", typeset=True)
    page.evaluate("it => localStorage['MathJax-Menu-Settings'] = JSON.stringify(it)", choice)
    page.reload()
    formula = page.locator("article mjx-container").first
    expect(formula).to_be_visible(timeout=30_000)
    expect(formula).to_have_attribute("jax", choice.get("renderer", "CHTML"), timeout=30_000)
    page.wait_for_load_state("networkidle")
    assert page.problems == []


def test_the_dark_theme_prints_as_the_light_one(reader):
    def look(scheme):
        page = reader("welcome", save_data=True, color_scheme=scheme)
        page.emulate_media(media="print")
        expect(page.locator("html")).to_have_attribute("data-theme", "light", timeout=10_000)
        return page.locator("article p, .lab-figure, .lab-board button").evaluate_all(
            "all => all.map((it) => getComputedStyle(it)).map((it) => it.color + it.filter)"
        )

    assert look("dark") == look("light")
