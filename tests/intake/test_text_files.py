"""The code page and the separator of a text file."""

import unicodedata

import pytest

from stressfield.errors import JobError
from stressfield.intake.files.opening import read_grids
from stressfield.intake.files.text_files import decode, find_encoding

TONES = "\u0300\u0301\u0303\u0309\u0323"
LANGUAGES = [
    ("gb18030", "GB18030", "钢束编号;理论伸长量;实测伸长量", "左幅腹板"),
    ("cp950", "Big5", "鋼腱編號;理論伸長量;實測伸長量", "左側腹板"),
    ("cp932", "Windows-932", "ケーブル番号;計算伸び;実測伸び", "主桁ケーブル"),
    ("cp949", "Windows-949", "텐던 번호;설계 신장량;실측 신장량", "좌측 강연선"),
    ("cp1258", "Windows-1258", "Bó cáp;Độ giãn dài thiết kế;Độ giãn dài thực tế", "Dầm số"),
    ("cp1254", "Windows-1254", "Kablo adı;Teorik uzama;Ölçülen uzama değeri", "Kiriş"),
    ("cp1251", "Windows-1251", "№ пучка;Вытяжка проектная;Вытяжка фактическая", "Канат"),
    ("cp1251", "Windows-1251", "ПУЧОК;ПРОЕКТ;ФАКТ", "БАЛКА"),
    ("cp1250", "Windows-1250", "Cięgno;Wydłużenie obliczone;Wydłużenie zmierzone", "Przęsło"),
    ("cp1252", "Windows-1252", "Cavo n°;Unità;Può variare", "Già teso"),
    ("cp1252", "Windows-1252", "Kabel;Beräknad förlängning;Uppmätt förlängning", "Spännkabel på"),
    ("cp1252", "Windows-1252", "Kabel;Wrijvingscoëfficiënt;Oppervlak mm²", "Eén"),
    ("cp1252", "Windows-1252", "Spannglied;Größe;Spannweg gemäß Plan", "Süd"),
    ("cp1252", "Windows-1252", "Câble;Allongement théorique;Allongement mesuré", "Arrêt côté"),
    ("cp1252", "Windows-1252", "CABO;PRESSÃO;OBSERVAÇÕES", "SEÇÃO"),
    ("cp1252", "Windows-1252", "Tendón;Alargamiento teórico;Presión de diseño", "Muñoz"),
    ("cp1252", "Windows-1252", "Tendon;Tolerance ±7 %;Area mm²", "Ø15 – 2½”"),
]


def knows_nothing(cell):
    return False


def must_not_be_asked(cell):
    raise AssertionError(f"asked about {cell}")


def encoded(text, codec):
    """Windows-1258 has no letters with both a vowel mark and a tone, so the tone follows as a mark of its own."""
    if codec != "cp1258":
        return text.encode(codec)
    data = b""
    for letter in text:
        parts = unicodedata.normalize("NFD", letter)
        vowel = unicodedata.normalize("NFC", "".join(part for part in parts if part not in TONES))
        data += letter.encode(codec, "ignore") or (vowel + "".join(part for part in parts if part in TONES)).encode(
            codec
        )
    return data


@pytest.fixture
def read(tmp_path):
    def read(content, is_heading=knows_nothing, encoding=None):
        (tmp_path / "log.csv").write_bytes(content.encode() if isinstance(content, str) else content)
        (grid,), _ = read_grids(tmp_path / "log.csv", "log.csv", is_heading, encoding)
        return grid

    return read


@pytest.mark.parametrize(("codec", "name", "header", "tendon"), LANGUAGES)
def test_a_code_page_is_found_from_unknown_headings(read, codec, name, header, tendon):
    grid = read(encoded(f"{header}\r\nT1;100,5;101,5\r\n", codec))
    assert (grid.rows, grid.encoding) == ([header.split(";"), ["T1", "100,5", "101,5"]], name)


@pytest.mark.parametrize(("codec", "name", "header", "tendon"), LANGUAGES)
def test_a_code_page_is_found_from_the_names_alone(read, codec, name, header, tendon):
    data = encoded(f"tendon,elongation\n{tendon} 1,100\n{tendon} 2,80\n", codec)
    assert (read(data).rows[2][0], read(data).encoding) == (f"{tendon} 2", name)
    assert f"{tendon} 1" in decode(data)


def test_a_known_heading_settles_a_close_choice(read):
    data = b"Pr\xeat,mm\n1,100\n"
    assert read(data, lambda cell: cell == "Pręt").encoding == "Windows-1250"
    assert read(data, lambda cell: cell == "Prêt").encoding == "Windows-1252"


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("setting", [None, "cp1253"])
def test_unicode_needs_no_headings_and_outranks_the_setting(read, codec, setting):
    grid = read("Пучок,Вытяжка\nП1,100\n".encode(codec), must_not_be_asked, setting)
    assert (grid.rows, grid.encoding) == ([["Пучок", "Вытяжка"], ["П1", "100"]], "")


@pytest.mark.parametrize(("setting", "word"), [("Windows-1253", "Τένοντας"), ("Windows-874", "ลวดอัดแรง")])
def test_any_other_code_page_can_be_named(read, setting, word):
    grid = read(f"{word},mm\nT1,100\n".encode(find_encoding(setting)), encoding=setting)
    assert (grid.rows[0][0], grid.encoding) == (word, setting)


def test_a_named_encoding_that_does_not_fit_is_refused_with_the_line(read):
    with pytest.raises(JobError, match=r'log\.csv, line 2: this text is not in the encoding "ascii"'):
        read(b"tendon,mm\nS\xfcd,100\n", encoding="ascii")
    with pytest.raises(JobError, match='there is no encoding called "greeek"'):
        read(b"tendon,mm\n", encoding="greeek")


@pytest.mark.parametrize(
    ("name", "codec"),
    [(" CP1253 ", "cp1253"), ("Big5", "cp950"), ("Windows-932", "cp932"), ("KOI8-R", "koi8-r")]
    + [(name, None) for name in ("", "klingon", "zip", "rot13", "hex", "idna", "unicode_escape", "a\0")],
)
def test_the_names_of_encodings(name, codec):
    assert find_encoding(name) == codec


@pytest.mark.parametrize(
    ("text", "last_row"),
    [
        ("Jänne;Venymä;Mitattu\nJ1;100,5;101,5\nJ2;99,5;98,5", ["J2", "99,5", "98,5"]),
        ("Jänne;Venymä, mm;Mitattu, mm\nJ1;100,5;101,5\nJ2;99,5;98,5", ["J2", "99,5", "98,5"]),
        ("Silta 3, kansi, valu 2\nOy Rakenne, Espoo\n\nJänne;Venymä\nJ1;100,5\nJ2;99,5\nJ3;98", ["J3", "98"]),
        ("Jänne\tVenymä\tHuom\nJ1\t100,5\ta, b\nJ2\t99,5\tc; d", ["J2", "99,5", "c; d"]),
        ("Jänne,Venymä,Huom\nJ1,100,a; b\nJ2,99,c; d", ["J2", "99", "c; d"]),
        ('Jänne,Venymä\nJ1,"100,5"\nJ2,"a;b;c"', ["J2", "a;b;c"]),
        ("Jänne nro,Venymä mm\nJänne 1,100\nJänne 2,99", ["Jänne 2", "99"]),
        ("Jänne|Venymä\nJ1|100,5\nJ2|99,5", ["J2", "99,5"]),
        ("Jänne   Venymä mm   Mitattu\nJ1      100,5       101,5\nJ2                  98,5", ["J2", "", "98,5"]),
        ("Jänne Venymä Mitattu\nJ1 100,5 101,5\nJ2 99,5 98,5", ["J2", "99,5", "98,5"]),
        ("Jänne Venymä\nJ 100,5\nK 99,5", ["K", "99,5"]),
        ("1;100,5;101,5\n2;99,5;98,5", ["2", "99,5", "98,5"]),
    ],
)
def test_the_separator_is_found_with_no_known_heading(read, text, last_row):
    assert read(text).rows[-1] == last_row


@pytest.mark.parametrize("separator", [",", ";", "\t", "|"])
def test_a_clear_separator_needs_no_headings(read, separator):
    decimal = "." if separator == "," else ","
    rows = [["Pour 3"], ["Tendon No", "Design (mm)", "Measured (mm)"]]
    rows += [[f"T {number}", f"100{decimal}5", f"9{number}{decimal}5"] for number in range(3)]
    grid = read("\n".join(map(separator.join, rows)), must_not_be_asked)
    assert (grid.rows, grid.separator) == (rows, separator)


@pytest.mark.parametrize("first_line", ["sep=;", '"sep=;"', "\ufeffSEP=;"])
def test_excels_separator_line_is_obeyed_and_is_not_a_row(read, first_line):
    grid = read(f"{first_line}\r\na,b,c;d\r\n1,2,3;4\r\n", must_not_be_asked)
    assert grid.rows == [["a,b,c", "d"], ["1,2,3", "4"]]


def test_one_stray_zero_byte_is_not_taken_for_utf_16(read):
    with pytest.raises(JobError, match="this is not a table that can be read"):
        read(b"tendon,elongation,remarks\nT1,100,slow\0\nT2,80,\n")
