"""CSV files in any usual encoding and with any usual separator."""

import csv
import io
import locale

import pytest

from tassign_core.cell_values import ErrorValue
from tassign_core.files.read import read_book
from tassign_core.findings import TassignError
from tests.files.making import cells
from tests.support import shared

TABLE = [["Name", "Hours", "When"], ["TA Één", "1,5", "Mon 9-10; Wed 9-10"], ['TA "Zoë"', "2", "two\nlines"]]


def text_of(rows, separator=",", ending="\r\n"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=ending).writerows(rows)
    return text.getvalue()


def read(tmp_path, content):
    (tmp_path / "TAs.csv").write_bytes(content)
    return cells(tmp_path / "TAs.csv")["TAs"]


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252", "mac_roman"])
def test_encodings_and_separators(tmp_path, encoding, separator):
    assert read(tmp_path, text_of(TABLE, separator).encode(encoding)) == TABLE


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1250", ["Asystent Łódź", "Ćwiczenia z języka", "Wykład główny"]),
        ("cp1252", ["Één", "–", "–", "×", "\xa0\xa0\xa0\xa0"]),
        ("cp850", ["Tutoría de español", "Übung für Anfänger"]),
        ("cp1251", ["Преподаватель первый", "Математический анализ", "Линейная алгебра и геометрия"]),
        ("cp932", ["線形代数の演習です", "微分積分のクラス", "プログラミングの実習"]),
        ("gbk", ["高等数学", "线性代数", "概率论与统计", "大学物理"]),
        ("cp949", ["선형대수 연습", "미적분학", "확률과 통계"]),
    ],
)
def test_other_code_pages(tmp_path, encoding, names):
    table = [["Name", "Hours"], *([name, "2"] for name in names)]
    assert read(tmp_path, text_of(table).encode(encoding)) == table


@pytest.mark.parametrize(("encoding", "name"), [("cp1251", "Ассистент 1"), ("gbk", "助教一"), ("cp1253", "Βοηθός 1")])
def test_too_few_letters_to_tell_the_script_is_not_guessed(tmp_path, monkeypatch, encoding, name):
    content = f"Name,Hours\n{name},2\n".encode(encoding)
    monkeypatch.setattr(locale, "getencoding", lambda: "utf-8")
    with pytest.raises(TassignError, match="CSV UTF-8"):
        read(tmp_path, content)
    monkeypatch.setattr(locale, "getencoding", lambda: encoding.replace("gbk", "cp936"))  # the user's own Windows
    assert read(tmp_path, content)[1] == [name, "2"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig"])
def test_one_stray_byte_does_not_garble_the_rest(tmp_path, encoding):
    with pytest.raises(TassignError, match=r"Line 3 of TAs\.csv has a letter in another encoding"):
        read(tmp_path, "Name\nTA Één\n".encode(encoding) + "TA Zoë\n".encode("cp1252"))


@pytest.mark.parametrize("ending", ["\n", "\r", "\r\n"])
def test_line_endings(tmp_path, ending):
    assert read(tmp_path, text_of(TABLE[:2], ending=ending).encode()) == TABLE[:2]


def test_unquoted_decimal_commas_do_not_pass_for_separators(tmp_path):
    assert read(tmp_path, b"Autumn, draft\nID;Hours\nA;1,5\nB;2,5\n")[1:] == [
        ["ID", "Hours"],
        ["A", "1,5"],
        ["B", "2,5"],
    ]


def test_what_excel_adds_to_a_csv(tmp_path):
    assert read(tmp_path, b'sep=;\nID;Hours\n="007";#N/A\n') == [["ID", "Hours"], ["007", ErrorValue("#N/A")]]


def test_an_open_quotation_mark_does_not_swallow_the_rest(tmp_path):
    with pytest.raises(TassignError, match="quotation mark in row 2 is never closed"):
        read(tmp_path, b'Name,Hours\n"TA 1,2\nTA 2,3\n')


def test_a_folder_has_a_sheet_for_each_csv_file(tmp_path):
    for name in ("Autumn - TAs.csv", "Autumn - Keep apart.CSV", "notes.txt", "._Autumn - TAs.csv"):
        (tmp_path / name).write_text("a,b\n")
    assert [sheet.name for sheet in read_book(tmp_path).sheets] == ["Keep apart", "TAs"]


def test_the_registrars_listing_in_windows_1252_with_semicolons():
    path = shared("inputs/registrar.csv")
    expected = csv.reader(io.StringIO(path.read_bytes().decode("cp1252")), delimiter=";")
    found = cells(path)["registrar"]
    assert [[cell for cell in row if cell] for row in found] == [[cell for cell in row if cell] for row in expected]
    assert any("1,5" in row for row in found)
