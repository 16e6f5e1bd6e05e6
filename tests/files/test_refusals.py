"""A file that cannot be read gets one sentence that names the cause."""

import contextlib
import random

import pytest

from tassign_core.files.read import read_book
from tassign_core.findings import TassignError
from tassign_core.sheets import limits
from tests.files.making import FIRST_SHEET, MAIN, parts, saved, with_part, with_rows, write, zipped

COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)


def refusal(path):
    with pytest.raises(TassignError) as raised:
        read_book(path)
    assert ". " not in raised.value.problem
    assert raised.value.fix
    return raised.value.problem


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.xlsx", b"", "is empty"),
        ("a.csv", b"\xef\xbb\xbf\r\n", "is empty"),
        ("a.xlsx", COMPOUND + "EncryptedPackage".encode("utf-16-le"), "password"),
        ("a.xlsx", COMPOUND, "really an Excel 97-2003 workbook"),
        ("a.xls", COMPOUND, "damaged"),
        ("a.xlsx", b"Name,Hours\nTA 1,2\n", "really plain text"),
        ("a.xls", b"<html><table><tr><td>Name", "web page"),
        ("a.xlsx", b"%PDF-1.7", "PDF"),
        ("a.xlsx", bytes(range(256)), "damaged or another kind of file"),
        ("~$a.xlsx", b"someone", "Excel's note"),
    ],
)
def test_wrong_content(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    assert cause in refusal(tmp_path / name)


def test_nothing_there(tmp_path):
    assert "no file called" in refusal(tmp_path / "a.xlsx")
    assert "no CSV files" in refusal(tmp_path)


def test_a_workbook_under_another_name(tmp_path):
    assert "really an Excel workbook" in refusal(saved(tmp_path / "a.csv"))


def test_other_archives(tmp_path):
    assert "zip archive" in refusal(zipped(tmp_path / "a.xlsx", {"photo.jpg": "x"}))
    locked = {"mimetype": "spreadsheet", "META-INF/manifest.xml": "<manifest:encryption-data/>"}
    assert "password" in refusal(zipped(tmp_path / "a.ods", locked))


def test_a_download_that_stopped_half_way(tmp_path):
    path = saved(tmp_path / "a.xlsx")
    path.write_bytes(path.read_bytes()[:2_000])
    assert "damaged or incomplete" in refusal(path)


def test_random_damage_ends_in_a_result_or_a_sentence(tmp_path):
    path, chance = write(saved(tmp_path / "a.xlsx")), random.Random(1)
    whole, refused = parts(path), 0
    for _ in range(150):
        name = chance.choice([name for name in whole if not name.startswith(("docProps", "xl/theme"))])
        start = chance.randrange(len(whole[name]))
        zipped(path, whole | {name: whole[name][:start] + whole[name][start + chance.choice([1, 2, 9, 60]) :]})
        refused += 1
        with contextlib.suppress(TassignError):
            write(path)
            refused -= 1
    assert 0 < refused < 150


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("part", [FIRST_SHEET, "xl/workbook.xml", "xl/styles.xml"])
def test_entities_are_never_expanded(tmp_path, part, encoding):
    xml = f'<!DOCTYPE a [<!ENTITY e "x">]><worksheet xmlns="{MAIN}"><sheetData>&e;</sheetData></worksheet>'
    assert "XML entities" in refusal(with_part(saved(tmp_path / "a.xlsx"), part, xml.encode(encoding)))


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
@pytest.mark.parametrize(
    ("limit", "reached", "unit"),
    [("MAX_ROWS", 3, "filled rows"), ("MAX_CELLS", 6, "filled cells"), ("MAX_TEXT", 5, "characters")],
)
def test_each_limit_is_the_most_that_is_read(tmp_path, monkeypatch, suffix, limit, reached, unit):
    saved(tmp_path / "a.xlsx", TAs=[["Name", "Hours"]] * 3)
    (tmp_path / "a.csv").write_text("Name,Hours\n" * 3)
    monkeypatch.setattr(limits, limit, reached)
    assert len(read_book(tmp_path / f"a.{suffix}").sheets[0].rows) == 3
    monkeypatch.setattr(limits, limit, reached - 1)
    assert f"more than {reached - 1} {unit}" in refusal(tmp_path / f"a.{suffix}")


@pytest.mark.parametrize("limit", ["MAX_FILE_BYTES", "MAX_UNPACKED_BYTES", "MAX_PIECE_BYTES"])
def test_limits_on_size(tmp_path, monkeypatch, limit):
    monkeypatch.setattr(limits, limit, 100)
    assert "MB, which is the most" in refusal(saved(tmp_path / "a.xlsx"))


def test_a_few_cells_in_the_last_column_cannot_fill_the_memory(tmp_path):
    rows = "".join(f'<row r="{row}"><c r="XFD{row}"><v>1</v></c></row>' for row in range(1, 4_000))
    assert "between column A and the ends" in refusal(with_rows(tmp_path / "a.xlsx", rows))


@pytest.mark.parametrize("suffix", ["xlsx", "csv"])
@pytest.mark.parametrize(
    ("limit", "reached", "unit"),
    [("MAX_ROWS", 2, "filled rows"), ("MAX_SPAN", 29, "cells between"), ("MAX_TEXT", 400, "characters")],
)
def test_a_large_file_is_refused_before_any_row_is_gathered(tmp_path, monkeypatch, suffix, limit, reached, unit):
    rows = [["a", "b"], [*[""] * 26, "x" * 400, "", ""]]
    saved(tmp_path / "a.xlsx", TAs=[[cell or None for cell in row] for row in rows])
    (tmp_path / "a.csv").write_text("\n".join(map(",".join, rows)))
    for reader in ("xlsx", "delimited"):
        monkeypatch.setattr(f"tassign_core.files.{reader}._WORTH_COUNTING", 0)
    monkeypatch.setattr(limits, limit, reached)
    assert len(read_book(tmp_path / f"a.{suffix}").sheets[0].rows) == 2
    monkeypatch.setattr(limits, limit, reached - 1)
    monkeypatch.delattr("tassign_core.files.collect.SheetBuilder.add")
    assert f"more than {reached - 1} {unit}" in refusal(tmp_path / f"a.{suffix}")
