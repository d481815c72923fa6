"""The six steps in a real browser."""

import json
import shutil

import pytest
from playwright.sync_api import expect

from sample_logs.production import Production
from tests.support.jobs import ROOT, STRAIGHT, by_name, document, outcome, run, write_job
from tests.support.reports import pages, sheet_rows
from tests.web.driving import IN_A_BROWSER, open_job, press, shown_rows, step

pytestmark = IN_A_BROWSER
JACK = "jack,ram_area [cm2],grip_length [mm]\nJ1,250,0\nJ2,500,0"  # J1 gives 1,000 kN at 40 MPa


def test_from_a_sites_sheet_to_a_signed_pdf(page, home, tmp_path):
    page.locator("input[type=file]").set_input_files(ROOT / "sample_logs" / "site-sheets" / "us-slab.csv")
    press(page, "Open")
    page.get_by_role("link", name="Go on to Review").click()
    expected = by_name("check", home / "us-slab")
    flagged = [name for name, each in expected.items() if each["verdict"] in ("fail", "review")]
    assert flagged and set(shown_rows(page)[: len(flagged)]) == set(flagged)

    page.get_by_role("link", name="Go on to sign").click()
    page.get_by_label(f"Decision on {flagged[0]}", exact=True).select_option("accept")
    page.get_by_label(f"Reason for {flagged[0]}", exact=True).fill("<b>lift-off</b> was right")
    page.get_by_label("Your name").fill("Ana")
    press(page, "Sign")
    expect(page.get_by_role("status")).to_contain_text("Signed")
    for link, name in (("Download the PDF", "signed.pdf"), ("Download the workbook", "signed.xlsx")):
        with page.expect_download() as download:
            page.get_by_role("link", name=link).click()
        download.value.save_as(tmp_path / name)
    assert "Decision by Ana: accept. Reason: <b>lift-off</b> was right" in " ".join(pages(tmp_path / "signed.pdf"))
    assert "current" in [row["signed"] for row in sheet_rows(tmp_path / "signed.xlsx", "Tendons")]
    assert run("verify", home / "us-slab").exit_code == 0


def test_the_review_charts_friction_over_time(page, home):
    write_job(home / "drifting", **Production(drift=1.0, faulty=0).job(0))
    open_job(page, "drifting")
    step(page, "Review")
    expect(page.get_by_role("img", name="tendons by stressing day")).to_be_visible()
    expect(page.locator("main")).to_contain_text("Drift: the elongations")


def test_reviewing_and_calibrating_the_sample(page):
    press(page, "Try the sample")
    assert shown_rows(page)[:2] == ["B3", "B6"] and set(shown_rows(page)[2:4]) == {"T3", "D2"}
    page.get_by_label("Verdict").select_option("FAIL")
    press(page, "deviation")
    press(page, "deviation ▲")
    assert shown_rows(page) == ["B6", "B3"]
    page.get_by_label("Verdict").select_option("")
    page.get_by_label("Filter").fill("hard pull")
    page.get_by_role("link", name="B3").click()
    for text in ("Blockage", "Log, as typed", "Force after seating", "integral of F"):
        expect(page.locator("main")).to_contain_text(text)

    step(page, "Review")
    page.get_by_label("Rule").select_option("en-13670")
    page.get_by_label("Units").select_option("US")
    press(page, "Apply")
    expect(page.locator("table.sortable")).to_contain_text("measured [in]")
    expect(page.locator("table.sortable")).not_to_contain_text("FAIL")

    step(page, "Calibrate")
    expect(page.locator("main")).to_contain_text("95 % interval")
    expect(page.get_by_role("img", name="Passive against active end")).to_be_visible()
    press(page, "Judge with the fitted coefficients")
    expect(page.locator("table.sortable")).to_contain_text("on design figures")


def test_typing_at_the_jack_by_keyboard(page, home):
    folder = write_job(home / "jack", defaults=STRAIGHT, tendons="tendon\n=1+1\n1.10", jacks=JACK)
    open_job(page, "jack")
    page.get_by_role("link", name="type readings at the jack").click()
    page.get_by_label("Tendon").select_option("1.10")
    press(page, "Show its steps")
    says = page.locator("tbody [data-shows=says]")

    def type_from(label, *values):
        page.get_by_label(label).focus()
        for value in values:
            page.keyboard.press("ControlOrMeta+a")
            page.keyboard.type(value)
            page.keyboard.press("Enter")

    type_from("step 1: pressure", "8", "30")
    expect(says.nth(0)).to_contain_text("NOT SAVED. Choose this end's jack")
    page.get_by_label("Jack at end A").select_option("J1")
    type_from("step 2: pressure", "16", "42")
    expect(says.nth(1)).to_contain_text("SHORT")  # 12 mm of the 20, at 40 % of the force
    type_from("step 2: reading", "5O")
    expect(says.nth(1)).to_contain_text('NOT SAVED. Reading: "5O"')
    type_from("step 2: reading", "50", "25", "72,5")
    page.get_by_label("step 3: ram reset to").fill("10")
    type_from("step 4: pressure", "32", "27.5", "40", "47.5")
    expect(says.nth(4)).to_have_text("Saved. Inside the band.")
    page.reload()
    expect(page.get_by_label("step 3: reading")).to_have_value("72.5")
    expect(says.nth(1)).to_contain_text("reading was 42 mm")

    tendon = by_name("check", folder)["1.10"]
    assert (outcome(tendon), tendon["measured_mm"]) == (("pass",), pytest.approx(100))
    assert "reading was 42 mm" in tendon["remarks"][0]
    lines = (folder / "logs" / "at-the-jack.jsonl").read_text().splitlines()
    assert {"42 mm", "50 mm"} <= {json.loads(line).get("reading") for line in lines}

    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "It was let down: start again")
    expect(page.get_by_role("heading", level=1)).to_have_text("Tendon 1.10, pull 2")
    assert by_name("check", folder)["1.10"]["verdict"] == "not stressed"


def test_only_what_was_on_the_screen_is_signed_and_later_changes_stand_out(page, home):
    log = "tendon,elongation [mm]\nP,100\nF,{}"
    folder = write_job(home / "moving", defaults=STRAIGHT, log=log.format(90))
    open_job(page, "moving")
    step(page, "Sign")
    page.get_by_label("Decision on F").select_option("accept")
    page.get_by_label("Reason for F").fill("lift-off")
    page.get_by_label("Your name").fill("Ana")
    write_job(folder, log=log.format(70))
    page.refusals.append(409)
    press(page, "Sign")
    expect(page.get_by_role("alert")).to_contain_text("nothing was signed")
    expect(page.get_by_label("Reason for F")).to_have_value("lift-off")
    assert not (folder / "signoffs.json").exists()
    press(page, "Sign")
    expect(page.locator("main")).to_contain_text("May we cut and grout? Yes.")
    write_job(folder, log=log.format(71))
    page.reload()
    expect(page.locator("main")).to_contain_text("elongation was 70.0 mm, and is 71.0 mm")
    shutil.rmtree(folder)
    page.reload()
    expect(page.get_by_role("alert")).to_contain_text("no longer there")


def test_a_long_table_shows_its_first_rows_and_filters_on_all(page, home):
    write_job(
        home / "long", defaults=STRAIGHT, log="tendon,elongation [mm]\n" + "".join(f"T{n},100\n" for n in range(250))
    )
    open_job(page, "long")
    expect(page.locator("output")).to_have_text("The first 200 of 250 in all")
    press(page, "Show all")
    assert len(shown_rows(page)) == 250
    page.get_by_label("Filter").fill("T249")
    assert shown_rows(page) == ["T249"]


def test_no_screen_is_wider_than_a_tablet(page):
    page.set_viewport_size({"width": 768, "height": 1024})
    press(page, "Try the sample")
    for name in ("Confirm", "Review", "At the jack", "Sign"):
        step(page, name)
        if name == "At the jack":
            press(page, "Show its steps")
        assert page.locator("html").evaluate("root => root.scrollWidth") <= 768


def test_the_reports_own_page_sorts_and_filters_offline(running, tmp_path):
    run("report", ROOT / "sample_logs" / "bridge", "--out", tmp_path)
    page = running[1].new_page(offline=True)
    page.goto((tmp_path / "report.html").as_uri())
    page.get_by_label("Filter").fill("bottom slab")
    press(page, "deviation")
    assert (shown_rows(page)[0], shown_rows(page)[-1], len(shown_rows(page))) == ("B3", "B6", 8)
    page.close()


def at_the_jack(page, job):
    open_job(page, job)
    step(page, "At the jack")
    press(page, "Show its steps")


def type_in(page, label, text):
    page.get_by_label(label).fill(text)
    page.keyboard.press("Enter")


def test_going_back_or_a_second_tab_erases_nothing_that_was_saved(page, home):
    folder = write_job(home / "tabs", tendons="tendon,design_elongation [mm]\nT,100")
    at_the_jack(page, "tabs")
    type_in(page, "step 1: elongation", "100")
    page.locator(".unsaved").wait_for(state="detached")
    with page.context.expect_page() as opened:
        page.evaluate("window.open(location.href)")
    opened.value.wait_for_load_state()
    type_in(page, "Broken wires", "3")
    page.locator(".unsaved").wait_for(state="detached")
    page.get_by_role("link", name="See its verdict").click()
    expect(page.locator("main")).to_contain_text("about pull 1: 3 wires broken")
    page.go_back()
    expect(page.get_by_label("Broken wires")).to_have_value("3")
    type_in(opened.value, "Operator", "Ann")
    expect(opened.value.locator(".about")).to_contain_text("NOT SAVED. This was changed on another page")
    assert outcome(by_name("check", folder)["T"]) == ("review", "broken_wires")


def test_the_band_counts_from_the_first_reading_and_too_much_force_stops_the_pull(page, home):
    write_job(home / "late", defaults=STRAIGHT, tendons="tendon\ndone\nT", log="tendon,elongation [mm]\ndone,100")
    at_the_jack(page, "late")
    expect(page.get_by_role("heading", level=1)).to_have_text("Tendon T")
    for number, force, reading in ((2, "400", "10"), (3, "600", "30"), (4, "800", "35"), (5, "1250", "95")):
        type_in(page, f"step {number}: force", force)
        type_in(page, f"step {number}: reading", reading)
    says = page.locator("tbody [data-shows=says]")
    for number, text in ((2, "Inside the band"), (3, "SHORT"), (4, "OVER 1050.0 kN")):
        expect(says.nth(number)).to_contain_text(text)


def test_a_pull_on_the_sites_own_sheet_is_let_down_and_typed_again(page, home):
    folder = write_job(home / "again", log="tendon,design_elongation [mm],elongation [mm]\nT,100,70")
    at_the_jack(page, "again")
    page.on("dialog", lambda dialog: dialog.accept())
    press(page, "It was let down: start again")
    expect(page.locator("main")).not_to_contain_text("as a re-stress")
    page.refusals.append(409)
    press(page, "Re-stress it")
    expect(page.get_by_role("alert")).to_contain_text("nothing to end")
    page.go_back()
    expect(page.get_by_role("heading", level=1)).to_have_text("Tendon T, pull 2")
    type_in(page, "step 1: elongation", "101")
    expect(page.locator("tbody [data-shows=says]")).to_contain_text("Inside the band")
    assert by_name("check", folder)["T"]["measured_mm"] == pytest.approx(101)


def test_a_reason_outlasts_a_look_elsewhere(page, home):
    write_job(home / "book", log="tendon,design_elongation [mm],elongation [mm]\nT1,100,80\nT2,100,80")
    open_job(page, "book")
    page.get_by_role("link", name="Go on to sign").click()
    page.get_by_label("Reason for T2").fill("lift-off")
    page.get_by_role("link", name="T2").click()
    step(page, "Sign")
    expect(page.get_by_label("Reason for T2")).to_have_value("lift-off")
    assert document("check", home / "book")["summary"]["fail"] == 2


def test_each_strand_of_a_flat_duct_is_typed_and_let_down_by_itself(page, home):
    folder = write_job(home / "flat", tendons="tendon,strands,strand_by_strand,design_elongation [mm]\nT,2,yes,100")
    at_the_jack(page, "flat")
    page.on("dialog", lambda dialog: dialog.accept())
    says = page.locator("tbody [data-shows=says]")
    type_in(page, "step 1: elongation", "102")
    expect(says).to_contain_text("Inside the band")
    assert outcome(by_name("check", folder)["T"]) == ("review", "missing_strand")
    page.get_by_role("link", name="Next strand").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("Tendon T, strand 2")
    type_in(page, "step 1: elongation", "88")
    expect(says).to_contain_text("SHORT")
    press(page, "It was let down: start again")
    expect(page.get_by_role("heading", level=1)).to_have_text("Tendon T, strand 2, pull 2")
    type_in(page, "step 1: elongation", "99")
    expect(says).to_contain_text("Inside the band")
    page.get_by_role("link", name="Strand 1").click()
    expect(page.get_by_label("step 1: elongation")).to_have_value("102")
    tendon = by_name("check", folder)["T"]
    assert (outcome(tendon), [each["measured_mm"] for each in tendon["strands"]]) == (("pass",), [102, 99])
