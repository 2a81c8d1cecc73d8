// Results: one analyte's limits, verdict, calibration and samples, beside the method.

import { showAbsence } from "./absence.js";
import { calibration } from "./calibration.js";
import { counted, element, empty, fill, remark, select, table } from "./dom.js";
import { methodForm } from "./form.js";
import { following, page } from "./server.js";

export function analyteChoice(choice, { analytes: names, failed }, pick) {
  const options = names.map((name, n) => [n, failed.includes(name) ? `${name} (fails)` : name]);
  return names.length > 1
    ? select("Analyte", options, choice.analyte, pick)
    : element("h2", names[0]);
}

export function results(choice) {
  const [form, body] = [methodForm(), element(".body.figures")];
  const chart = calibration(open);
  const pick = (n) => ((choice.analyte = n), update(page.status), body.scrollTo(0, 0));
  const askResults = following("results", show, (why) =>
    fill(body, empty("The results cannot be shown", element("p", why))),
  );

  function open(run) {
    choice.run = run;
    location.hash = "Review";
  }

  function show(found) {
    const { study, sheet } = page.status;
    if (!study) return;
    const card = (title, ...content) => element("section.card", element("h2", title), content);
    const tile = (look, ...texts) =>
      element(
        `.card.tile.${look}`,
        ["small", "strong", "p"].map((tag, n) => element(tag, texts[n])),
      );
    const limit = (one) =>
      tile(
        one.provisional ? "warning" : "",
        one.name,
        one.amount,
        `${one.interval}\n${one.origin}`.trim(),
      );
    const finding = ([label, text, tone]) => remark(tone, element("b", label), " ", text);
    const next = element("a.button.primary", { href: "#Review" }, "Next: the review →");
    const title = [analyteChoice(choice, study, pick), element("small", found.place)];
    const failed = study.failed.filter((name) => name !== found.name);
    const others = failed.length ? `\nFAIL for ${counted(failed.length, "other analyte")}` : "";
    const met = found.met || "Set them in the method.";
    const runs = ({ runs }) => runs && ((n) => runs[n] !== null && open(runs[n]));
    body.key = undefined;
    fill(
      body,
      element(
        ".row.spread",
        element(".row.title", title, element("small", `${sheet}: ${study.design}`)),
        next,
      ),
      element(
        ".tiles",
        found.limits.map(limit),
        tile(found.verdict[1], "Verdict", found.verdict[0], met + others),
      ),
      element(
        ".pair",
        chart.node,
        card(
          "Why these limits",
          element(".scroll", element("p", found.reason), found.remarks.map(finding)),
          study.simulated && element("p.note", study.simulated),
        ),
      ),
      found.tables.map((one) => card(one.title, table(one, runs(one)))),
      study.analytes.length > 1 && card("All analytes", table(study.overview, pick)),
    );
    chart.show(found.calibration, found.name);
  }

  function update(status) {
    form.update(status);
    if (!status.study) return showAbsence(body, status);
    choice.analyte = Math.min(choice.analyte ?? 0, status.study.analytes.length - 1);
    askResults({ analyte: choice.analyte }, status.done);
  }
  return { node: element(".results", body, form.node), update };
}
