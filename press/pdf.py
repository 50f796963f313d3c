"""Print the built site as one PDF: join its pages into one document, and give that to Chromium."""

import html
import io
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pypdf
from bs4 import BeautifulSoup, Tag
from playwright.sync_api import Browser, Page

from . import chromium

#: Parts that only work on a screen.
_SCREEN_ONLY = (
    ".headerlink, .toctree-wrapper, .sd-summary-state-marker, .lab-actions, .lab-player, "
    ".lab-files, .lab-more summary, .lab script, .pooled-status, .problem-actions, .problem-built"
)
#: A formula's hidden MathML is not in a PDF, yet doubles the time to print it and shrinks its text.
_NO_MATHML = "<script>MathJax.options.menuOptions = { settings: { assistiveMml: false } }</script>"


def write_pdf(browser: Browser, site: Path, target: Path) -> None:
    # Beside the site, since Ubuntu's Chromium is a snap that cannot read the temporary folder.
    with tempfile.TemporaryDirectory(dir=site.resolve().parent) as scratch:
        joined = Path(scratch) / "book.html"
        joined.write_text(_joined(site.resolve()), encoding="utf-8")
        with browser.new_page() as page:
            page.emulate_media(media="print")
            page.goto(joined.as_uri(), timeout=300_000)
            page.evaluate(chromium.TYPESET)
            # Chromium cannot refer to a page's number, so a first printing finds them.
            draft = pypdf.PdfReader(io.BytesIO(_printed(page, is_final=False)))
            places = draft.named_destinations
            names = page.locator("body > article").evaluate_all("all => all.map((it) => it.id)")
            numbers = [(draft.get_destination_page_number(places[f"/{x}"]) or 0) + 1 for x in names]
            page.locator("header li span").evaluate_all(
                "(all, numbers) => all.forEach((span, k) => span.textContent = numbers[k])", numbers
            )
            target.write_bytes(_printed(page, is_final=True))


def _printed(page: Page, is_final: bool) -> bytes:
    footer = '<span class="pageNumber"></span>'
    return chromium.printed(
        page, footer, scale=0.85, print_background=True, outline=is_final, tagged=is_final
    )


def _pages(site: Path) -> Iterator[tuple[str, BeautifulSoup]]:
    """In reading order, which is that of their links to the next."""
    path = site / "index.html"
    link = "a"
    soup = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
    while onward := soup.select_one(link):
        path = path.parent / str(onward["href"])
        link = "link[rel=next]"
        soup = BeautifulSoup(path.read_text(encoding="utf-8"), "html.parser")
        yield path.stem, soup


def _joined(site: Path) -> str:
    soups = dict(_pages(site))
    front = next(iter(soups.values()))
    title, credits = (
        "".join(html.escape(tag.text) for tag in front.select(selector)[:1])
        for selector in (".logo__title", "footer .credits")
    )
    articles = {name: _article(name, soup) for name, soup in soups.items()}
    head = front.select("link[rel=stylesheet], script[src*=mathjax]")
    options = [tag for tag in front.select("script") if "window.MathJax" in tag.text]
    contents = "".join(
        f'<li><a href="#{name}">{html.escape(article.select("h1")[0].text)}</a><span></span></li>'
        for name, article in articles.items()
    )
    style = Path(__file__).with_name("pdf.css").read_text(encoding="utf-8")
    document = f"""<!DOCTYPE html><html lang="en" data-theme="light"><meta charset="utf-8">
<title>{title}</title>{"".join(map(str, [*options, _NO_MATHML, *head]))}<style>{style}</style>
<body><header><p class="title">{title}</p><p>{credits}</p>
<p>After Scarlett and Cevher, <i>Phase Transitions in the Pooled Data Problem</i> (2017).
Each lab is shown at its opening settings. On the book's site, they all run.</p>
<ul>{contents}</ul></header>{"".join(map(str, articles.values()))}</body></html>"""
    return document.replace('"../_', f'"{site.as_uri()}/_')


def _article(name: str, soup: BeautifulSoup) -> Tag:
    """A page's text with everything unfolded, and ids and links that are unique in the book."""
    article = soup.select("article.bd-article")[0]
    for tag in article.select(_SCREEN_ONLY):
        tag.decompose()
    for tag in article.select("details"):
        tag["open"] = ""
        if not tag.summary:  # a browser would give it one
            tag.name = "div"
    for tag in article.select("[id]"):
        tag["id"] = f"{name}-{tag['id']}"
    for tag in article.select("a[href]:not([href*='://'])"):
        page, _, anchor = str(tag["href"]).partition("#")
        tag["href"] = "#" + "-".join(filter(None, [Path(page).stem or name, anchor]))
    for control in article.select(".lab-control"):
        label = control.select("label, span")[0].text
        control.string = f"{label}: {_shown_value(control)}"
    article["id"] = name
    return article


def _shown_value(control: Tag) -> str:
    chosen = control.select(".lab-value, option[selected], [checked], input[type=text]")
    values = (tag.text or str(tag.get("value", "")) for tag in chosen)
    return ", ".join(filter(None, values)) or "none"


def main() -> None:
    try:
        with chromium.launched() as browser:
            write_pdf(browser, Path(sys.argv[1]), Path(sys.argv[2]))
    except chromium.MissingBrowserError as error:
        sys.exit(str(error))
    print(f"Wrote {sys.argv[2]}")
