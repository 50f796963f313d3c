"""Sheets and readings as people save them. Each must be read rightly, or refused by its row."""

import csv
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from oracles import ROOT
from pooled_lib import Population, designs, observe, sheets

_POOLS = {"A1": ["S1", "S2"], "A2": ["S2", "S10"], "B1": ["S1", "S3", "S10"]}
_READINGS = "well,reading\nA1,1.5\nA2,0\nB1,2\n"
_LAYOUTS = {
    "pairs": "pool,item\nA1,S1\nA1,S2\nA2,S2\nA2,S10\nB1,S1\nB1,S3\nB1,S10\n",
    "pairs turned": "S10,B1\nS1,A1\nS2,A1\nS2,A2\nS10,A2\nS1,B1\nS3,B1\n",
    "pairs with volumes": "ul,Sample ID,Well\n5,S1,A1\n5,S2,A1\n5,S2,A2\n5,S10,A2\n5,S1,B1\n"
    "5,S3,B1\n5,S10,B1\n",
    "foreign pairs": "Mischung,Probe\nA1,S1\nA1,S2\nA2,S2\nA2,S10\nB1,S1\nB1,S3\nB1,S10\n",
    "lists": "pool,item 1,item 2,item 3\nA1,S1,S2,\nA2,S2,S10,\nB1,S1,S3,S10\n",
    "lists in a cell": 'pool,items,note\nA1,"S1, S2",\nA2,"S2, S10",cloudy\nB1,"S1, S3, S10",\n',
    "lists with notes": "item 1,item 2,item 3,seen by,pool\nS1,S2,,Al,A1\nS2,S10,,Al,A2\n"
    "S1,S3,S10,Bo,B1\n",
    "lists by spaces": "A1,S1 S2\nA2,S2 S10\nB1,S1 S3 S10\n",
    "lists turned": "S1,A1,B1\nS2,A1,A2\nS3,B1\nS10,A2,B1\n",
    "grid": ",S1,S2,S3,S10\nA1,1,1,0,0\nA2,0,1,0,1\nB1,1,0,1,1\n",
    "grid turned": "item,B1,A1,A2\nS1,1,1,0\nS2,0,1,1\nS3,1,0,0\nS10,1,0,1\n",
    "grid of crosses": "pool,S1,S2,S3,S10\nA1,x,x,,\nA2,,x,,x\nB1,x,,x,x\n",
    "grid with no corner": "S1,S2,S3,S10\nA1,1,1,0,0\nA2,0,1,0,1\nB1,1,0,1,1\n",
}


@pytest.fixture
def read(tmp_path):
    def read(sheet, readings=_READINGS):
        for name, content in (("a", sheet), ("b", readings)):
            (tmp_path / name).write_bytes(
                content if isinstance(content, bytes) else content.encode()
            )
        return sheets.read(tmp_path / "a", tmp_path / "b")

    return read


def _members(sheet):
    items = np.array(sheet.items)
    return {
        x: items[row > 0].tolist()
        for x, row in zip(sheet.pools, sheet.design.toarray(), strict=True)
    }


def _saved(text, delimiter, title, encoding):
    rows = [
        delimiter.join(f'" {x} "' if x else "" for x in row)
        for row in csv.reader(text.splitlines())
    ]
    if delimiter != ",":
        rows = [row.replace(".", ",") for row in rows]
    return "\r\n".join([*title, *rows[:2], "", delimiter, *rows[2:], ""]).encode(encoding)


@pytest.mark.parametrize("layout", _LAYOUTS)
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize(
    ("title", "encoding"),
    [([], "utf-8-sig"), (["Plate 7 für März", ""], "cp1252"), (["Run"], "utf-16")],
)
def test_how_a_file_was_saved_changes_nothing(layout, delimiter, title, encoding, read):
    sheet = read(*(_saved(x, delimiter, title, encoding) for x in (_LAYOUTS[layout], _READINGS)))
    assert _members(sheet) == _POOLS and sheet.outcomes.tolist() == [1.5, 0, 2]


def test_a_name_that_starts_like_a_heading_is_a_name(read):
    sheet = read("Pool 1,Sample 1\nPool 1,Sample 2\nPool 2,Sample 2", "pool 1,2\npool 2,1")
    assert _members(sheet) == {"Pool 1": ["Sample 1", "Sample 2"], "Pool 2": ["Sample 2"]}


def test_titles_totals_and_other_columns_are_passed_over(read):
    sheet = "Date,2026-01-02\nPlate,1\nwell,pool,item\n" + "".join(
        f"H{k},{x},{item}\n" for k, x in enumerate(_POOLS) for item in _POOLS[x]
    )
    readings = "Run 3, 2026\nwell,pool,plate,y,note\nH0,A1,1,4,test\nH1,A2,1,5,\nH2,B1,1,6,\n"
    found = read(f"{sheet}Total,7", readings)
    assert _members(found) == _POOLS and found.outcomes.tolist() == [4, 5, 6]


@pytest.mark.parametrize(
    "sheet",
    [
        "A1,1,2,3.0\nA2,2,3,NA\nB1,1,3,",
        'pool,sample\nA1,"[1, 2, 3]"\nA2,"[2, 3]"\nB1,"[1, 3]"',
    ],
)
def test_lists_as_programs_write_them(sheet, read):
    assert _members(read(sheet)) == {"A1": ["1", "2", "3"], "A2": ["2", "3"], "B1": ["1", "3"]}


_WELLS = {"A1": ["A1", "A2"], "A2": ["A2", "A4"], "A3": ["A1", "A3", "A4"]}


@pytest.mark.parametrize("heading", ["well", "Tube", "Well ID"])
@pytest.mark.parametrize(
    "rest",
    [
        ",A1,A2,A3\nA1,1,0,1\nA2,1,1,0\nA3,0,0,1\nA4,0,1,1",
        ",A1,A2,A3,A4\nA1,1,1,0,0\nA2,0,1,0,1\nA3,1,0,1,1",
        ",mix\nA1,A1\nA2,A1\nA2,A2\nA4,A2\nA1,A3\nA3,A3\nA4,A3",
    ],
)
def test_a_well_may_hold_a_pool_or_an_item(heading, rest, read):
    assert _members(read(heading + rest, "A1,1\nA2,0\nA3,2")) == _WELLS
    with pytest.raises(ValueError, match="either way round"):
        read(heading + rest, "A1,1\nA2,0")


def test_the_heading_pool_decides_between_two_sides_of_wells(read):
    pairs = "".join(f"{item},{x}\n" for x in _WELLS for item in _WELLS[x])
    with pytest.warns(UserWarning, match="no reading.*A3"):
        sheet = read(f"well,pool\n{pairs}", "A1,1\nA2,0")
    assert _members(sheet) == {x: _WELLS[x] for x in ("A1", "A2")}


@pytest.mark.parametrize("readings", ["pool,result\nA1,-\nA2,+\nB1,−", "A1,-\nA2,+\nB1,'-"])
def test_a_dash_among_signs_is_a_negative(readings, read):
    assert read(_LAYOUTS["pairs"], readings).outcomes.tolist() == [0, 1, 0]


def test_readings_are_matched_by_name_however_it_is_spelt(read):
    sheet = read(_LAYOUTS["grid"], "b01, yes\n a02 ,NEG\nA001,Positive\n")
    assert sheet.pools == ["A1", "A2", "B1"] and sheet.outcomes.tolist() == [1, 0, 1]
    table = read(_LAYOUTS["grid"], ",pool,0,1,note\n0,A2,2,0,\n1,A1,1,1,ok\n2,B1,1,2,\n")
    assert table.outcomes.tolist() == [[1, 1], [2, 0], [1, 2]]


@pytest.mark.parametrize("readings", ["A1,\nA2,0\nB1,2", "A2,0\nB1,2", "pool,y\nA2,0\nA1,NA\nB1,2"])
def test_a_pool_with_no_reading_is_left_out_with_a_warning(readings, read):
    with pytest.warns(UserWarning, match="no reading.*A1"):
        sheet = read(_LAYOUTS["pairs"], readings)
    assert sheet.pools == ["A2", "B1"] and sheet.design.shape == (2, 4)


@pytest.mark.parametrize(
    ("sheet", "readings", "cause"),
    [
        (_LAYOUTS["pairs"], "A1,1\nA2,0\nC1,2", "row 3 of the readings is for 'C1'"),
        (_LAYOUTS["pairs"], "A1,1\nA2,0\n\nA01,2", "row 4 .* as row 1 did"),
        (_LAYOUTS["pairs"], "A1,1\nA2,<0.1\nB1,2", "row 2 of the readings has '<0.1'"),
        (_LAYOUTS["pairs"], "pool,y\nA1,<0.1\nA2,1\nB1,2", "row 2 of the readings has '<0.1'"),
        (_LAYOUTS["pairs"], "A1;1\nA2;1,234\nB1;2", "row 2 .* decimals or thousands"),
        (_LAYOUTS["pairs"], "pool,y\nA1,1\nA2,1,5\nB1,2", "row 3 .* more numbers than headings"),
        (_LAYOUTS["pairs"], "A1,1\nA2,-\nB1,1", "row 2 of the readings has '-'"),
        (_LAYOUTS["pairs"], "A1,+\nA2,-\nB1,neg", "row 2 of the readings has '-'"),
        (_LAYOUTS["pairs"], "pool,y\n", "no row with"),
        (_LAYOUTS["pairs"], "pool,reading\nA1,\nA2,NA\n", "no reading filled in"),
        (_LAYOUTS["pairs"] + "a1,s1\n", _READINGS, "row 9 of the sheet .* a second time"),
        (_LAYOUTS["pairs"] + "A1,S3,S4\n", _READINGS, "row 9 of the sheet has more than"),
        (_LAYOUTS["grid"].replace("A2,0", "A2,2"), _READINGS, "row 3 of the sheet has '2'"),
        (_LAYOUTS["grid"].replace("A2,0,", "A2,"), _READINGS, "row 3 of the sheet has 3 entries"),
        (_LAYOUTS["grid"].replace("A2,0,", "A2,,"), _READINGS, "row 3 of the sheet has ''"),
        (_LAYOUTS["grid turned"] + "checked by Al", _READINGS, "row 6 of the sheet has 0 entries"),
        (_LAYOUTS["grid"].replace("S3", "s1"), _READINGS, "row 1 of the sheet must give"),
        ("1,0,1\n1,1,0\n0,1,1", "1,1\n2,0\n3,1", "either way round"),
        (_LAYOUTS["pairs"], "pool,Ct,plate\nA1,31.5,1\nA2,Undet,1\nB1,Undet,1", "row 3 .*'undet'"),
        (_LAYOUTS["pairs"], "pool,result,again\nA1,Reactive,no\nA2,Clear,no", "row 2 .*'reactive'"),
        ("pool,item\nA1,S1\n,S2\nA2,S3\nB1,S1", _READINGS, "row 3 of the sheet has a blank"),
        (
            "pool,item,in\n" + "".join(f"{x},S{j},{j % 2}\n" for x in _POOLS for j in range(3)),
            _READINGS,
            "every item into every pool",
        ),
        ("0,1,2\n1,1,0\n0,1,1\n1,0,1", "0,5\n1,7\n2,1\n3,1", "row 1 of the readings|either way"),
        (b"PK\x03\x04\x00\x00", _READINGS, "save it as CSV"),
        ("\n", _READINGS, "sheet file is empty"),
    ],
)
def test_a_fault_is_named_with_its_row(sheet, readings, cause, read):
    with pytest.raises(ValueError, match=cause):
        read(sheet, readings)


@given(st.integers(1, 8), st.integers(1, 8), st.integers(0, 99), st.booleans())
def test_what_is_written_is_read_back(tmp_path_factory, n, p, seed, is_named):
    folder, design = tmp_path_factory.mktemp("sheet"), designs.bernoulli(n, p, 0.4, seed)
    odd = ["=A1", "007", "7", "-x, y", "Zoë", "'@home", 'say "a"', "# 1"][:p]
    names = odd if is_named else [str(j + 1) for j in range(p)]
    sheets.write(folder / "a", design, names if is_named else None)
    (folder / "b").write_text("".join(f"P{i + 1},{i}\n" for i in range(n)))
    sheet = sheets.read(folder / "a", folder / "b")
    assert sorted(sheet.items) == sorted(names) and sheet.outcomes.tolist() == list(range(n))
    assert (sheet.design.toarray()[:, [sheet.items.index(x) for x in names]] == design).all()
    cells = csv.reader((folder / "a").read_text("utf-8-sig").splitlines())
    assert not any(x.startswith(("=", "-", "@")) for row in cells for x in row)


@pytest.mark.parametrize("items", [["A1", "a01"], ["A1"], ["A1", " "]])
def test_names_that_would_be_confused_are_not_written(items, tmp_path):
    with pytest.raises(ValueError, match="items must have"):
        sheets.write(tmp_path / "a", [[1, 1]], items)
    assert not (tmp_path / "a").exists()


@pytest.mark.slow
def test_the_readme_goes_from_a_plan_to_the_labels(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (example,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL
    )
    before, after = example.split("# Run the tests")
    exec(before, names := {})
    truth = Population([970, 30]).sample(0)
    readings = observe(names["found"].design, truth, 2, names["law"], 0)
    (tmp_path / "readings.csv").write_text(
        "".join(f"P{i},{y}\n" for i, y in enumerate(readings, 1))
    )
    exec(f"#{after}", names)
    assert capsys.readouterr().out == f"True {[f'S{j + 1}' for j in np.flatnonzero(truth)]}\n"
