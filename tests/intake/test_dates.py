from datetime import date

import pytest

from stressfield.intake.files.grid import StoredNumber
from stressfield.intake.values import dates
from stressfield.intake.values.cells import BadValueError
from stressfield.intake.values.dates import DAY_FIRST, MONTH_FIRST, is_date, order_shown, read_date
from stressfield.intake.words.language import ENGLISH, Language, language

SPELLINGS = {
    "2026-12-14": "2026-12-14",
    "12/15/26": "2026-12-15",
    "17.12.2026.": "2026-12-17",
    "7 Juli 2026": "2026-07-07",
    "Montag, den 2. März 2026": "2026-03-02",
    "15 de diciembre de 2026": "2026-12-15",
    "martes, 15 de diciembre de 2026": "2026-12-15",
    "terça-feira, 1º de dezembro de 2026": "2026-12-01",
    "mardi 15 décembre 2026": "2026-12-15",
    "mar. 15 déc. 2026": "2026-12-15",
    "mar. 15/12/2026": "2026-12-15",
    "Mar. 15, 2026": "2026-03-15",
    "1er août 2026": "2026-08-01",
    "14-Dec-26": "2026-12-14",
    "14DEC2026": "2026-12-14",
    "2026-Dec-14": "2026-12-14",
    "Dec 14th 2026": "2026-12-14",
    "Monday, December 14, 2026": "2026-12-14",
    "14 Aralık 2026 Pazartesi": "2026-12-14",
    "2026年3月4日 星期三": "2026-03-04",
    "令和8年6月10日": "2026-06-10",
    "令和８年６月１０日（水）": "2026-06-10",
    "令和元年6月10日": "2019-06-10",
    "R8.6.10": "2026-06-10",
    "民國115年3月4日": "2026-03-04",
    "115/03/04": "2026-03-04",
    "2026년 5월 14일": "2026-05-14",
    "2026. 5. 14.": "2026-05-14",
    "2026. 5. 14. (목)": "2026-05-14",
    "Ngày 18 tháng 3 năm 2026": "2026-03-18",
    "Thứ Hai, ngày 18 tháng năm năm 2026": "2026-05-18",
    "ngày 18 tháng mười hai năm 2026": "2026-12-18",
    "02.07.2026 г.": "2026-07-02",
    "2 июля 2026 года": "2026-07-02",
    "9.09.2026 r.": "2026-09-09",
    "9 września 2026 r.": "2026-09-09",
}


def days(iso):
    return float((date.fromisoformat(iso) - date(1970, 1, 1)).days)


@pytest.mark.parametrize(("text", "iso"), SPELLINGS.items())
def test_a_date_is_read_with_or_without_a_time(text, iso):
    for time in ("", " 14:30", ", 2:30:05 PM", " à 14h30", " 14時30分", " 오후 2:30", " 14.30 Uhr"):
        assert read_date(text + time, None) == (days(iso), days(iso)), time
        assert is_date(text + time), time


@pytest.mark.parametrize("text", ["2026-12-14T08:00:00Z", "2026年12月14日8時", "14.12.2026 08.30", "20261214"])
def test_a_date_is_read_in_compact_spellings(text):
    assert read_date(text, None) == (days("2026-12-14"),) * 2


@pytest.mark.parametrize(
    "text",
    [
        "mardi 15 2026",
        "15 martes 2026",
        "14 decks 2026",
        "31 Feb 2026",
        "Dec 2026",
        "8年6月10日",
        "5 năm 2026",
        "2026.123",
    ],
)
def test_what_is_no_date_is_refused(text):
    with pytest.raises(BadValueError) as caught:
        read_date(text, None)
    assert caught.value.problem.key == "bad_cell.not_a_date"
    assert not is_date(text)


def test_an_open_order_gives_both_readings():
    assert read_date("03/04/2026", None) == (days("2026-04-03"), days("2026-03-04"))
    assert read_date("03/04/2026", MONTH_FIRST) == (days("2026-03-04"),) * 2


def test_a_word_after_the_year_puts_the_day_first():
    assert read_date("02.07.2026 г.", MONTH_FIRST) == (days("2026-07-02"),) * 2


@pytest.mark.parametrize(
    ("texts", "order"),
    [
        (["03/04/2026", "mar. 15/12/2026 10:00"], DAY_FIRST),
        (["13.07.2026 г."], DAY_FIRST),
        (["12/15/26"], MONTH_FIRST),
        (["12/15/26", "15/12/26"], None),
        (["03/04/2026", "115/03/14", "R8.6.20"], None),
    ],
)
def test_the_order_that_dates_prove(texts, order):
    assert order_shown(texts) == order


def test_a_serial_number_counts_from_the_workbooks_first_day():
    assert read_date(StoredNumber("46370.5"), None) == (days("2026-12-14"),) * 2
    assert read_date(StoredNumber("44908"), None, is_1904=True) == (days("2026-12-14"),) * 2


@pytest.mark.parametrize(
    "text",
    [
        "",
        "T1",
        "1.2.3",
        "4/1",
        "1.2.10",
        "1-2-10",
        "101-1-2",
        "R2.1.3",
        "Set 1-12",
        "46370",
        "20261214",
        "12 1/8",
        "#REF!",
    ],
)
def test_names_and_numbers_are_not_dates(text):
    assert not is_date(text)


def test_a_month_that_two_languages_disagree_about_is_refused(monkeypatch):
    # Listopad is November in Polish and October in Croatian.
    croatian = Language("hr", f"[dates]\nmonths = {[''] * 9 + ['listopada', '', '']}\nweekdays = ''")
    assert read_date("5 listopada 2026", None) == (days("2026-11-05"),) * 2
    monkeypatch.setattr(dates, "all_languages", lambda: [language("pl"), croatian])
    with pytest.raises(BadValueError):
        read_date("5 listopada 2026", None)


@pytest.mark.parametrize("text", ["2026-12-14", "14-Dec-26", "Mon Dec 14 2026", "Monday, 14 December 2026"])
def test_an_english_date_loads_no_other_language(monkeypatch, text):
    def english_only():
        yield language(ENGLISH)
        pytest.fail("Another language was loaded.")

    monkeypatch.setattr(dates, "all_languages", english_only)
    assert read_date(text, None) == (days("2026-12-14"),) * 2
