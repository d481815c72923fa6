"""The Confirm step in a real browser: the proposal on the sheet, each correction, and the one click."""

import tomllib
from urllib.parse import urljoin

import pytest
from playwright.sync_api import expect

from tests.support.jobs import ROOT, by_name, document, outcome
from tests.support.workbooks import write_workbook
from tests.web.driving import IN_A_BROWSER, open_job, press, shown_rows, step, upload

pytestmark = IN_A_BROWSER

FINNISH = """Jänne,Laskettu (mm),Mitattu (mm),Ero (%)
J1,120,122,1.7
J2,131,128,-2.3
J3,142,120,-15.5
J4,150,153,2.0
"""
HEADER = "Tendon,Design elongation (mm),Measured elongation (mm)"
PLAIN = f"{HEADER}\nT1,100,101\nT2,120,119\nT3,140,112\n"
TWO_ENDS = """Tendon,Design elongation (mm),Elongation end A (mm),Elongation end B (mm),Total elongation (mm)
T1,200,104,98,202
T2,220,115,103,218
T3,240,131,112,243
"""


@pytest.fixture
def start(page, home, request):
    """Opens the Confirm step of a new job with those files, and returns its folder."""

    def open_confirm(text=None, **files):
        folder = home / request.node.name.translate(str.maketrans("[].", "___"))
        folder.mkdir()
        for name, content in ({"site": text} if text else files).items():
            if isinstance(content, str):
                (folder / f"{name}.csv").write_text(content, encoding="utf-8")
            else:
                content(folder / f"{name}.xlsx")
        open_job(page, folder.name)
        step(page, "Confirm")
        return folder

    (home / "confirmed-forms.toml").unlink(missing_ok=True)
    page.on("dialog", lambda dialog: dialog.accept())
    return open_confirm


def saved(folder):
    path = folder / "confirmed-forms.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))["forms"] if path.exists() else []


def verdicts(folder):
    return {name: each["verdict"] for name, each in by_name("check", folder).items()}


def numbers(path):
    return {name: (each["measured_mm"], each["deviation_pct"]) for name, each in by_name("check", path).items()}


def meaning(page, heading):
    return page.get_by_label(f"Meaning of {heading}", exact=True)


def confirm(page):
    press(page, "Confirm")
    expect(page.get_by_role("status")).to_contain_text("Confirmed.")


def confirm_after_a_look(page, folder):
    before = saved(folder)
    press(page, "Confirm")
    expect(page.get_by_role("status")).to_contain_text("Not confirmed yet")
    assert saved(folder) == before
    confirm(page)


def test_one_click_accepts_the_proposal_and_nothing_else_does(page, start, home):
    folder = start(FINNISH)
    before = numbers(folder)
    expect(page.locator(".questions li")).to_have_count(3)
    expect(page.locator(".questions")).to_contain_text('Read "Laskettu (mm)" as design elongation [mm].')
    expect(page.locator("td.asked")).to_have_text(["Jänne", "Laskettu (mm)", "Mitattu (mm)"])
    expect(page.locator(".working")).to_contain_text("Mitattu (mm): 122")
    page.get_by_label("First header row").press("Enter")
    page.wait_for_load_state()
    page.get_by_role("link", name="Go on to Review").click()
    expect(page.locator("main")).to_contain_text("go to step 2 and press Confirm")
    expect(page.locator("main")).not_to_contain_text("stressfield read")
    assert saved(folder) == [] and verdicts(folder)["J1"] == "review"

    page.get_by_role("link", name="Answer in the Confirm step").click()
    confirm(page)
    assert verdicts(folder) == {"J1": "pass", "J2": "pass", "J3": "fail", "J4": "pass"}
    assert numbers(folder) == before
    assert [each["from_job"] for each in saved(home)] == [folder.name]

    step(page, "Open")
    upload(page, "tuesday.csv", FINNISH.replace("J1,", "J9,"))
    press(page, "Open")
    expect(page.locator("main")).to_contain_text(f'confirmed for the job "{folder.name}"')
    assert verdicts(home / "tuesday")["J9"] == "pass"


@pytest.mark.parametrize("name", ["india-card.csv", "china-two-ends.csv", "us-bridge-tails.csv", "german-protocol.csv"])
def test_confirming_a_sites_sample_changes_nothing(page, home, name):
    path = ROOT / "sample_logs" / "site-sheets" / name
    page.locator("input[type=file]").set_input_files(path)
    press(page, "Open")
    confirm(page)
    assert document("check", home / path.stem)["tendons"] == document("check", path)["tendons"]


def test_a_question_with_no_proposed_answer_stays_open_until_it_is_answered(page, start):
    folder = start(f"{HEADER},Xq (mm)\nT1,100,101,80\nT2,120,119,121\nT3,140,141,150\n")
    expect(meaning(page, "Xq (mm)")).to_have_value("")
    press(page, "Confirm")
    expect(page.locator(".questions")).to_contain_text("No answer is proposed")
    assert "pass" not in verdicts(folder).values()
    meaning(page, "Xq (mm)").select_option("ignore")
    confirm(page)
    assert set(verdicts(folder).values()) == {"pass"}


def test_meanings_are_corrected(page, start):
    folder = start(PLAIN)
    meaning(page, "Design elongation (mm)").select_option("elongation")
    meaning(page, "Measured elongation (mm)").select_option("design_elongation")
    confirm(page)
    assert by_name("check", folder)["T3"]["measured_mm"] == pytest.approx(140)


def test_a_unit_is_chosen(page, start):
    folder = start("Tendon,Design elongation,Measured elongation\nT1,10,10.1\nT2,12,9\n")
    expect(page.locator("main")).not_to_contain_text("mapping")
    for heading in ("Design elongation", "Measured elongation"):
        page.get_by_label(f"Unit of {heading}").select_option("cm")
    confirm(page)
    assert by_name("check", folder)["T1"]["measured_mm"] == pytest.approx(101)


@pytest.mark.parametrize(
    ("control", "values", "spelled", "measured"),
    [
        ("End", ("end A", "end B"), "elongation end B [mm]", 142),
        ("Strand", ("1", "2"), "elongation strand 2 [mm]", 71),
        ("Stage", ("20 %", "100 %"), "reading 100 % [mm]", 122.5),
    ],
)
def test_an_end_a_strand_or_a_stage_is_chosen(page, start, control, values, spelled, measured):
    folder = start("Tendon,Design elongation (mm),Xa (mm),Yb (mm)\nT1,100,22,120\nT2,130,25,127\n")
    for heading, value in zip(("Xa (mm)", "Yb (mm)"), values, strict=True):
        meaning(page, heading).select_option(spelled.split()[0])
        page.get_by_label(f"Unit of {heading}").select_option("mm")
        page.get_by_label(f"End, strand and stage: {heading}").click()
        page.get_by_label(f"End of {heading}").select_option("")
        box = page.get_by_label(f"{control} of {heading}")
        box.select_option(value) if control == "End" else box.fill(value)
    press(page, "Show my changes")
    confirm(page)
    assert saved(folder)[-1]["columns"]["Yb (mm)"] == spelled
    assert by_name("check", folder)["T1"]["measured_mm"] == pytest.approx(measured)


def test_a_stage_that_is_not_understood_is_refused_and_kept(page, start):
    folder = start(PLAIN)
    page.refusals.append(400)
    page.get_by_label("End, strand and stage: Measured").click()
    page.get_by_label("Stage of Measured").fill("whenever possible")
    press(page, "Confirm")
    expect(page.get_by_role("alert")).to_contain_text("is not understood")
    expect(page.get_by_label("Stage of Measured")).to_have_value("whenever possible")
    assert saved(folder) == []


@pytest.mark.parametrize("was_confirmed", [False, True])
def test_what_was_inferred_from_a_changed_meaning_is_proposed_again(page, start, was_confirmed):
    folder = start(TWO_ENDS)
    expect(meaning(page, "Total elongation (mm)")).to_have_value("site_elongation")
    if was_confirmed:
        confirm(page)
        assert "Total elongation (mm)" in saved(folder)[-1]["formulas"]
    for end in "AB":
        meaning(page, f"Elongation end {end} (mm)").select_option("ignore")
    confirm_after_a_look(page, folder)
    expect(meaning(page, "Total elongation (mm)")).to_have_value("elongation")
    assert "formulas" not in saved(folder)[-1]
    assert by_name("check", folder)["T1"]["measured_mm"] == pytest.approx(202)


@pytest.mark.parametrize("was_confirmed", [False, True])
def test_other_header_rows_are_shown_first_and_hold_for_that_form_only(page, start, was_confirmed):
    folder = start(a="Bridge,Span,Pier\n" + PLAIN, b="Pour 2\nCable,Theoretical (mm),Actual (mm)\nC1,90,91\nC2,95,94\n")
    expect(page.get_by_label("First header row")).to_have_value("1")
    if was_confirmed:
        confirm(page)
    page.get_by_label("First header row").fill("2")
    confirm_after_a_look(page, folder)
    expect(page.locator("td.header")).to_have_text(HEADER.split(","))
    assert saved(folder)[-1]["header_rows"] == [2, 2]
    assert verdicts(folder) == {"T1": "pass", "T2": "pass", "T3": "fail", "C1": "pass", "C2": "pass"}


def test_header_rows_with_no_table_are_refused(page, start):
    folder = start(PLAIN)
    page.refusals.append(400)
    page.get_by_label("First header row").fill("40")
    page.get_by_label("Last header row").fill("40")
    press(page, "Confirm")
    expect(page.get_by_role("alert")).to_contain_text("No table was found")
    assert saved(folder) == []


def test_the_direction_is_corrected(page, start):
    folder = start("Jänne,Itä,Länsi,Keski\nLaskettu (mm),100,220,340\nMitattu (mm),101,219,272\n")
    expect(page.get_by_label("Direction")).to_have_value("down")
    page.get_by_label("Direction").select_option("across")
    press(page, "Confirm")
    expect(page.get_by_role("status")).to_contain_text("Not confirmed yet")
    assert saved(folder) == []
    meaning(page, "Jänne").select_option("tendon")
    for heading, name in (("Laskettu (mm)", "design_elongation"), ("Mitattu (mm)", "elongation")):
        meaning(page, heading).select_option(name)
        page.get_by_label(f"Unit of {heading}").select_option("mm")
    press(page, "Show my changes")
    confirm(page)
    assert verdicts(folder) == {"Itä": "pass", "Länsi": "pass", "Keski": "fail"}


def test_a_row_is_skipped_in_this_job_only_and_can_be_brought_back(page, start, home):
    folder = start(PLAIN)
    page.get_by_label("Skip T3").check()
    confirm_after_a_look(page, folder)
    expect(page.locator("td.skipped")).to_have_text(["T3", "140", "112"])
    assert saved(folder)[-1]["skip_rows"] == ["T3"] and "skip_rows" not in saved(home)[-1]
    assert set(verdicts(folder)) == {"T1", "T2"}
    page.get_by_label("Skip T3").uncheck()
    confirm(page)
    assert verdicts(folder)["T3"] == "fail"


def test_a_stray_number_is_left_out(page, start):
    folder = start(PLAIN + "T4,150,\n\n\n,,,,,149\n")
    expect(page.locator("td.asked")).to_have_text("149")
    page.get_by_label("Leave out 149").check()
    confirm(page)
    assert saved(folder)[-1]["skip_cells"] == ["149"] and verdicts(folder)["T1"] == "pass"


def test_a_table_is_left_out_and_brought_back(page, start, home):
    folder = start(a=PLAIN, b="Cable,Theoretical (mm),Actual (mm)\nC1,90,91\nC2,95,60\n")
    page.get_by_role("link", name="b.csv").click()
    page.get_by_label("This table holds").select_option("none")
    confirm(page)
    assert saved(folder)[-1]["kind"] == "none" and set(verdicts(folder)) == {"T1", "T2", "T3"}
    assert saved(home) == []
    page.get_by_label("This table holds").select_option("log")
    confirm_after_a_look(page, folder)
    assert verdicts(folder)["C2"] == "fail"


def test_leaving_a_table_out_does_not_take_another_with_it(page, start):
    folder = start(a=PLAIN, b=f"{HEADER},Remarks\nC1,90,60,\nC2,95,94,\n")
    page.get_by_label("This table holds").select_option("none")
    press(page, "Confirm")
    assert verdicts(folder) == {"C1": "fail", "C2": "pass"}


def test_a_form_is_shown_once_with_its_merges_and_a_bad_cell_leads_to_its_sheet(page, start):
    top = [["Jack no.:", "J-7"], [], ["Tendon", "Elongation (mm)", ""], ["", "Design", "Measured"]]
    sheets = {
        "Mon": [*top, ["<i>1</i>", "100", "101"], ["2", "110", "109"]],
        "Tue": [*top, ["3", "100", "99"], ["4", "120", "121"], ["5", "100", "1OO"]],
    }
    start(book=lambda path: write_workbook(path, sheets, merges=[(2, 1, 2, 2), (2, 0, 3, 0)]))
    page.get_by_text("1 more sheet on this form").click()
    page.get_by_role("link", name='book.xlsx, sheet "Mon"', exact=True).click()
    expect(page.locator("table.sheet")).to_have_count(1)
    expect(page.locator("#cell-B3")).to_have_attribute("colspan", "2")
    expect(page.locator("#cell-A3")).to_have_attribute("rowspan", "2")
    expect(page.locator("td.field")).to_have_text("J-7")
    expect(page.locator("#cell-A5")).to_have_text("<i>1</i>")
    page.get_by_role("link", name="cell C7").click()
    expect(page.locator("td.bad:target")).to_have_text("1OO")


def test_a_long_sheet_shows_its_start_its_end_and_its_bad_rows(page, start):
    start(HEADER + "".join(f"\nT{n},100,{'1OO' if n == 2500 else 100 + n % 3}" for n in range(5000)))
    expect(page.locator("td.bad")).to_have_text("1OO")
    expect(page.locator("#cell-A5001")).to_have_text("T4999")
    assert page.locator("table.sheet tr").count() < 100


def test_nothing_is_confirmed_if_the_sheet_changed_after_it_was_shown(page, start):
    folder = start(FINNISH)
    (folder / "site.csv").write_text(FINNISH + "J5,160,161,0.6\n", encoding="utf-8")
    page.refusals.append(409)
    press(page, "Confirm")
    expect(page.get_by_role("alert")).to_contain_text("nothing was confirmed")
    assert saved(folder) == []


def test_the_users_own_mapping_is_not_offered_for_change(page, start):
    folder = start(PLAIN)
    (folder / "forms.toml").write_text('[[forms]]\n[forms.columns]\n"Tendon" = "tendon"\n', encoding="utf-8")
    page.reload()
    expect(meaning(page, "Tendon")).to_be_disabled()
    page.get_by_label("Decimal mark").select_option(".")
    confirm(page)
    assert saved(folder)[-1]["decimal"] == "."


def test_the_first_releases_fields_are_still_accepted(page, start):
    folder = start("Nr,Aa,Bb\n1,100,90\n2,100,101\n")
    fields = [("file", "site.csv"), ("decimal", "."), ("date_order", ""), ("review", "")]
    for number, (key, name) in enumerate((("Nr", "tendon"), ("Aa", "design_elongation"), ("Bb", "elongation"))):
        fields += [("section", "columns"), ("key", key), (f"meaning-{number}", name)]
        fields += [(f"unit-{number}", "mm" if number else ""), (f"end-{number}", ""), (f"stage-{number}", "")]
    post = "fields => fetch('confirm', {method: 'POST', body: new URLSearchParams(fields)}).then(answer => answer.url)"
    assert page.evaluate(post, fields) == urljoin(page.url, "review")
    assert outcome(by_name("check", folder)["1"]) == ("fail", "short")
    step(page, "Review")
    assert shown_rows(page) == ["1", "2"]


def test_a_file_is_replaced_only_when_the_box_is_ticked(page, start):
    folder = start(PLAIN)
    page.refusals.append(400)
    upload(page, "site.csv", PLAIN.replace("112", "139"))
    press(page, "Add")
    expect(page.get_by_role("alert")).to_contain_text("already has site.csv")
    upload(page, "site.csv", PLAIN.replace("112", "139"))
    page.get_by_label("Replace a file").check()
    press(page, "Add")
    expect(page.locator("#cell-C4")).to_have_text("139")
    assert [path.read_text(encoding="utf-8") for path in (folder / ".replaced").iterdir()] == [PLAIN]
