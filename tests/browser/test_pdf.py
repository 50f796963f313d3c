import pypdf

import book
from pooled_lib import labs
from press.pdf import write_pdf


def test_the_pdf_has_every_chapter_lab_and_solution(browser, site, tmp_path):
    write_pdf(browser, site, tmp_path / "book.pdf")
    reader = pypdf.PdfReader(tmp_path / "book.pdf")
    pages = ["".join(page.extract_text().split()) for page in reader.pages]
    text = "".join(pages).replace("ﬁ", "fi")
    assert len([entry for entry in reader.outline if not isinstance(entry, list)]) == len(
        book.PAGES
    )
    assert "".join(labs.catalog()["entropy"].run().summary.split()[:5]) in text
    assert "hasleakedinformation" in text and "Hertrueerroris" in text
    assert "CheckStartagain" not in text and "Details" not in text
    assert "\\frac" not in text and "\\log" not in text
    for entry in (entry for entry in reader.outline if not isinstance(entry, list)):
        line = f"{entry.title}{reader.get_destination_page_number(entry) + 1}"
        assert "".join(line.split()) in pages[0]
    assert "".join(labs.diagram("rival").caption.split()[:5]) in text
    assert (tmp_path / "book.pdf").read_bytes().count(b"/Subtype /Image") >= len(book.CHAPTERS)
    sizes = {}
    chapter = reader.pages[reader.get_destination_page_number(reader.outline[2])]
    chapter.extract_text(
        visitor_text=lambda words, *state: sizes.setdefault(words.strip(), state[-1])
    )
    assert sizes["Try it"] < 0.8 * max(sizes.values())
    fonts = reader.pages[1]["/Resources"]["/Font"].values()
    assert "/Type3" in [font.get_object()["/Subtype"] for font in fonts]  # MathJax's
