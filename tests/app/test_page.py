"""The page's single features, in a browser, on a small simulated sequence."""

import os
import shutil
import tomllib

import pytest

from chromasn.app import routes
from chromasn.errors import InputError
from tests.study.lab import AREA, LEVELS, Lab

MARKUP = "<img src=x onerror=alert(1)>"


@pytest.fixture
def lab(tmp_path):
    return Lab(tmp_path / "study")


@pytest.fixture
def opened(lab, session, new_tab):
    def open_at(step):
        session.open(lab.sheet().parent)
        return new_tab(step)

    return open_at


def method_of(lab):
    return tomllib.loads((lab.folder / "method.toml").read_text("utf-8"))


def area(user):
    return float(user.figures("Area")[-1])


def test_dropped_files_become_a_study_once_the_proposals_are_accepted(lab, session, new_tab):
    lab.calibrate(repeats=1)
    files = {f"std {row['amount']}ppm.cdf": lab.folder / row["file"] for row in lab.rows[1:]}
    contents = {name: list(path.read_bytes()) for name, path in files.items()}
    contents["cut short.cdf"] = contents["std 1ppm.cdf"][:200]
    user = new_tab()
    user.sees("main", "Drop files here")
    drop = """contents => {
        const dataTransfer = new DataTransfer();
        for (const [name, bytes] of Object.entries(contents))
            dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        dispatchEvent(new DragEvent("drop", {dataTransfer}));
    }"""
    user.page.evaluate(drop, contents)
    user.expect(user.page.locator(".entry svg")).to_have_count(5)
    user.page.locator(".unreadable button").click()
    user.sees(".below", "cannot be read")

    user.go("Sheet")
    user.sees("td.proposed", "1")
    assert not session.workspace.sheet.exists()
    user.press("Accept the proposals")
    user.sees("aside", "5 levels")
    user.go("Results")
    user.sees(".tile", "ppm")


def test_the_grid_is_used_like_a_spreadsheet(lab, opened):
    lab.calibrate(repeats=1, vial="007")
    user, sheet = opened("Sheet"), lab.folder / "sheet.csv"
    keys, written = user.page.keyboard, sheet.read_bytes()
    user.cell(2, 1).click()
    keys.type("one\n2.5\n")
    user.expect(user.cell(2, 1)).to_have_class("error")
    user.cell(2, 1).click()
    user.sees(".about", "'one'")
    user.paste("1.5\r\n")
    user.sees("aside", "from 1.5 to 20")

    user.page.locator("td.spare").click()
    keys.type("unit\nppm\n")
    keys.press("ArrowUp")
    keys.press("Control+Shift+ArrowDown")
    keys.press("Control+d")
    user.cell(6, 0).click()
    user.press("Delete rows")
    user.sees("aside", "from 1.5 to 10 ppm")
    assert sheet.read_text("utf-8-sig").splitlines()[:4] == [
        "file,amount,vial,unit",
        "run1.cdf,0,007,ppm",
        "run2.cdf,1.5,007,ppm",
        "run3.cdf,2.5,007,ppm",
    ]
    assert [path.read_bytes() for path in lab.folder.glob("chromasn-backups/*")] == [written]
    user.press("Add dilution")
    user.expect(user.page.locator("thead td").nth(4)).to_have_text("dilution")
    user.press("Add to the sheet")
    user.expect(user.cell(6, 0)).to_have_text("run6.cdf")


def test_a_listed_file_that_cannot_be_read_is_excluded_with_one_click(lab, opened):
    lab.calibrate()
    (lab.folder / "run3.cdf").write_bytes(b"CDF")
    user = opened("Sheet")
    user.expect(user.cell(3, 0)).to_have_class("error")
    user.press("Exclude, and go on")
    user.expect(user.cell(3, 2)).to_contain_text("Cannot be read")
    user.sees("aside", "5 levels")


def test_the_form_names_analytes_and_sets_the_protocol(lab, opened):
    lab.calibrate(repeats=3)
    lab.sample(5, dilution=10)
    user = opened("Results")
    user.sees(".tile", "LOD")
    user.type_in("Name", "Caffeine")
    user.sees(".body h2", "Caffeine")
    user.page.get_by_label("Protocol's estimator").select_option("ols-residual")
    user.sees(".tile", "ols-residual")
    user.type_in("r² at least", "99")
    user.sees(".fault", "such as 0.99")
    user.type_in("Name", "Theine")  # the refused box must not freeze the others
    user.sees(".body h2", "Theine")
    user.press("↶ Undo")
    user.expect(user.page.get_by_label("Name", exact=True)).to_have_value("Caffeine")
    user.sees(".fault", "such as 0.99")
    user.type_in("r² at least", "0.99")
    user.sees(".tile.pass", "1 of 1")
    assert method_of(lab)["acceptance"] == {"least_r_squared": 0.99}
    user.page.get_by_label("Guideline").select_option("ich-m10")
    user.press("Use these")
    user.sees(".tile.fail", "FAIL")  # it has no quality controls
    assert method_of(lab)["acceptance"]["recovery"] == [85, 115]
    assert method_of(lab)["analytes"][0]["name"] == "Caffeine"

    user.page.locator("tr", has_text="run19.cdf").first.click()
    user.sees(".editor h2", "run19.cdf")
    assert float(user.figures("Sample")[0].split()[0]) == pytest.approx(50, rel=0.05)


def test_every_tool_of_the_review(lab, opened):
    lab.calibrate()
    lab.sample(10, lab.peak(6.12, 200))
    user = opened("Review")
    user.sees(".editor h2", "run13.cdf")  # the doubtful one comes first
    user.expect(user.page.locator("nav b").nth(3)).to_have_text("1")
    user.press("Valley")
    user.save("To the valley")
    assert area(user) < 0.9 * 10 * AREA
    user.press("Drop")
    user.save("Drop after all")
    assert [event["type"] for event in method_of(lab)["events"]] == ["drop"]
    assert (dropped := area(user)) == pytest.approx(10 * AREA, rel=0.05)
    user.drag(".editor > .plot .grip.end", -25)
    user.sees(".outcome", "Move the drop line")
    user.save("Border")
    assert area(user) < 0.99 * dropped
    for left in 1, 0:
        user.page.get_by_label("Remove this edit").first.click()
        user.expect(user.page.locator(".edit")).to_have_count(left)
    user.expect(user.page.locator(".key")).to_have_count(0)
    x, y = user.middle(".editor > .plot .grip.end")
    user.page.mouse.click(x + 60, y)
    user.press("Is the analyte")
    user.save("It came late")
    assert float(user.figures("Time")[1]) == pytest.approx(6.12, abs=0.01)
    user.page.keyboard.press("a")
    user.expect(user.page.locator("nav b").nth(3)).to_be_empty()

    user.look_at("run6.cdf")
    left, right = (user.middle(f".editor > .plot .grip.{end}") for end in ("start", "end"))
    user.press("Split")
    user.page.mouse.click(0.4 * left[0] + 0.6 * right[0], left[1])
    user.save("Two substances")
    assert 10 * AREA < area(user) < 19 * AREA
    user.page.keyboard.press("Control+z")
    user.expect(user.page.locator(".key")).to_have_count(0)
    user.press("Remove")
    user.page.keyboard.press("Escape")
    user.sees(".pending", "Drag a limit")
    user.press("Remove")
    user.save("A spike")
    assert area(user) == 0
    user.press("Add peak")
    user.drag(left, right[0] - left[0])
    user.save("A peak after all")
    assert area(user) == pytest.approx(20 * AREA, rel=0.03)

    ticks = user.page.locator(".editor > .plot .axes")
    home = ticks.text_content()
    user.drag((left[0] - 120, left[1]), 80)
    user.expect(ticks).not_to_have_text(home)
    user.page.mouse.dblclick(*left)
    user.expect(ticks).to_have_text(home)


def test_an_edit_that_is_begun_is_not_lost_by_a_click_elsewhere(lab, opened):
    lab.calibrate(repeats=1)
    user = opened("Review")
    user.look_at("run5.cdf")
    user.drag(".editor > .plot .knob.end", 0, -20)
    user.save("The first")
    user.drag(".editor > .plot .knob.start", 0, -20)
    for distraction in (
        lambda: user.go("Report"),
        lambda: user.drag(".window", 60),
        lambda: user.press("Exclude"),
    ):
        distraction()
        user.sees("#notice", "Save or discard")
        user.press("Close")
        user.sees(".outcome", "Redraw the peak")
    user.press("↶ Undo")  # of the latest, and not of the one that is saved
    user.sees(".pending", "Drag a limit")
    assert [one["reason"] for one in method_of(lab)["manual_peaks"]] == ["The first"]


def test_results_come_back_after_an_undo_and_none_stay_that_are_old(lab, opened, monkeypatch):
    lab.calibrate(repeats=1)
    user = opened("Results")
    user.sees(".tile", "LOD")
    user.type_in("Time (min)", "99")
    user.sees(".body", "no results")
    user.press("Undo: Time (min)")
    user.sees(".tile", "LOD")

    def refusing(*_):
        raise InputError("Out of order", "Wait")

    monkeypatch.setitem(routes.OF_WORKSPACE, "results", refusing)
    user.type_in("LOD at most", "3")
    user.sees(".body", "Out of order")


def test_an_edit_that_leaves_no_study_can_be_removed_in_a_later_session(lab, opened):
    lab.calibrate(repeats=1)
    (lab.folder / "method.toml").write_text("[[removed_peaks]]\ntime = 6\nreason = 'A slip'\n")
    user = opened("Review")
    user.sees(".empty", "A slip")
    user.press("Remove this edit")
    user.sees(".facts", "LOD")


def test_the_chosen_analyte_stays_when_one_before_it_goes(lab, opened):
    for amount in LEVELS:
        lab.inject(amount, lab.peak(4, 30 * amount) + lab.peak(8, 30 * amount))
    user = opened("Results")
    user.page.get_by_label("Analyte", exact=True).select_option(label="Peak at 6.00 min")
    user.press("Remove Peak at 4.00 min")
    user.expect(user.page.locator(".body option")).to_have_count(2)
    user.sees(".body option:checked", "6.00")


def test_a_change_made_elsewhere_is_asked_about(lab, opened, new_tab):
    lab.calibrate(repeats=1)
    first, second, sheet = opened("Sheet"), new_tab("Sheet"), lab.folder / "sheet.csv"
    first.cell(2, 1).click()
    first.page.keyboard.type("1.1")
    second.cell(3, 1).click()
    second.page.keyboard.type("2.2\n")
    second.sees("#saved", "Saved")
    first.page.keyboard.press("Enter")
    first.press("Add my change")
    second.expect(second.cell(2, 1)).to_have_text("1.1")
    first.expect(first.cell(3, 1)).to_have_text("2.2")

    first.page.keyboard.type("9")
    heading, *rows = sheet.read_text("utf-8-sig").splitlines()
    sheet.write_text(sorted_outside := "\n".join([heading, *reversed(rows)]))
    first.page.keyboard.press("Enter")
    first.sees("dialog", "was not saved")  # its row now holds another file
    first.press("Show the new version")
    first.expect(first.cell(1, 0)).to_have_text("run6.cdf")
    assert sheet.read_text() == sorted_outside


def test_names_stay_text(lab, opened):
    lab.calibrate(repeats=1, about={"sample_name": MARKUP}, name=MARKUP)
    lab.sample(5, name=MARKUP)
    if os.name != "nt":
        shutil.copy(lab.folder / "run2.cdf", lab.folder / f"{MARKUP}.cdf")
        lab.rows.append({"file": f"{MARKUP}.cdf", "amount": 1})
    (lab.folder / "method.toml").write_text(f"[[analytes]]\nname = '{MARKUP}'\nretention_time = 6")
    user = opened("Files")
    for step in "Files", "Sheet", "Results", "Review", "Report":
        user.go(step)
        user.sees(f".{step.lower()}", MARKUP)
        assert user.page.locator("main img").count() == 0


def test_the_page_says_when_the_server_has_gone(new_tab, server):
    user = new_tab()
    user.sees("main", "Try the demo")
    server.stop()
    user.sees("main", "chromasn has stopped")
