"""In a browser, from the exports to the report. The command line must then say the same."""

import json
import shlex
import shutil
import tomllib

import pytest


def repeated(user, folder, command, monkeypatch):
    """Write the report, run the command that the page gives, and return the chosen analyte."""
    user.go("Results")
    user.expect(user.page.locator("main")).not_to_have_class("outdated")
    shown = user.page.locator(".tile strong")
    user.expect(shown).to_have_count(3)
    limits = [float(text.split()[0]) for text in shown.all_inner_texts()[:2]]
    name = user.page.locator(".body .title :is(h2, option:checked)").text_content()
    user.go("Report")
    user.press("Write the report")
    user.sees("aside", "Your report")
    monkeypatch.chdir(folder)
    words = shlex.split(user.page.locator("code").inner_text())
    results = json.loads(command(*words[1:], "--json")[1])
    written = json.loads((folder / "report/results.json").read_bytes())
    assert results["analytes"] == written["analytes"]
    analyte = next(one for one in results["analytes"] if one["name"] == name)
    reported = analyte["limits"]["reported"]
    assert limits == pytest.approx([reported["lod"], reported["loq"]], rel=5e-3)
    return analyte


def injection(analyte, file):
    return next(one for one in analyte["injections"] if one["file"] == file)


def test_the_demo(new_tab, session, command, monkeypatch):
    user = new_tab()
    user.page.get_by_text("Try the demo").click()
    user.sees(".below", "S/N")
    folder = session.workspace.folder
    raw = {path: path.read_bytes() for path in folder.glob("*.cdf")}
    user.expect(user.page.locator(".entry svg")).to_have_count(len(raw))
    user.press("Overlay all")
    user.expect(user.page.locator(".trace")).to_have_count(len(raw))

    user.go("Results")
    user.sees(".tile.pass", "PASS")
    user.type_in("LOQ at most", "0,001")
    user.sees(".tile.fail", "FAIL")
    user.press("↶ Undo")
    user.sees(".tile.pass", "PASS")
    user.page.mouse.click(*user.middle(".point:last-of-type"))
    user.sees(".editor h2", "run48.cdf")

    user.look_at("run04.cdf")
    (automatic,) = user.figures("Area")
    user.drag(".editor > .plot .knob.end", 20, -25)
    user.drag(".editor > .plot .grip.start", 12)
    user.sees(".outcome", "Area")
    user.save("The baseline lay too low")
    before, edited = user.figures("Area")
    assert before == automatic
    assert float(edited) < 0.95 * float(automatic)
    assert len(set(user.figures("LOD"))) == 2

    user.drag(".window", 120)
    user.save("A quieter stretch", "All injections")
    user.page.keyboard.press("a")
    user.sees(".editor h2", "run05.cdf")
    user.press("Exclude")
    user.type_in("Reason", "Air bubble")
    user.sees(".facts", "Excluded: Air bubble")

    analyte = repeated(user, folder, command, monkeypatch)
    assert injection(analyte, "run04.cdf")["area"] == pytest.approx(float(edited), rel=1e-3)
    assert injection(analyte, "run05.cdf")["excluded"] == "Air bubble"
    assert "manual-noise-window" in injection(analyte, "run20.cdf")["flags"]
    method = tomllib.loads((folder / "method.toml").read_text("utf-8"))
    assert [one["file"] for one in method["manual_peaks"] + method["reviewed"]] == ["run04.cdf"] * 2
    report = user.page.frame_locator("iframe").locator("body")
    user.expect(report).to_contain_text("The baseline lay too low")
    assert command("rerun", "report")[0] == 0
    assert {path: path.read_bytes() for path in raw} == raw


def test_a_real_series(shared, new_tab, tmp_path, command, monkeypatch):
    (folder := tmp_path / "glucose").mkdir()
    levels = {"B2": 50, "B3": 50, "B5": 25, "B6": 25, "B8": 12.5, "B9": 12.5}
    levels |= {"C2": 6.25, "C3": 6.25, "C5": 3.125, "C6": 3.125, "blanc1": 0, "blanc2": 0}
    for name in levels:
        shutil.copyfile(shared / f"real/Analysis_Lab/{name}.txt", folder / f"{name}.txt")
    user = new_tab()
    user.page.get_by_text("Choose a folder").click()
    user.type_in("Folder", folder)
    user.sees("dialog", "12 files")
    user.press("Open this folder")
    user.sees(".below", "S/N")

    user.go("Sheet")
    user.cell(1, 0).click()
    user.paste("".join(f"{name}.txt\t{level}\tmM\r\n" for name, level in levels.items()))
    user.page.get_by_label("Channel").select_option("RID-10A")
    user.go("Review")
    user.look_at("C5.txt")
    user.drag(".editor > .plot .knob.start", 15, -10)
    user.save("A step before the peak")
    before, edited = user.figures("Area")
    assert float(edited) < float(before)

    analyte = repeated(user, folder, command, monkeypatch)
    assert injection(analyte, "C5.txt")["area"] == pytest.approx(float(edited), rel=1e-3)
