// Report: one button, and what it wrote.

import { showAbsence } from "./absence.js";
import { button, counted, element, empty, keep, remark, table } from "./dom.js";
import { act, change } from "./server.js";

const KINDS = [
  [".pdf", "The PDF, to sign"],
  [".html", "The page, to explore"],
  [".xlsx", "The tables, for Excel"],
];

export function report() {
  const [side, preview] = [element("aside"), element("section.card.preview")];
  const [node, parts] = [element(".screen"), element(".report", side, preview)];
  const address = (name) => `report/${encodeURIComponent(name)}`;
  const link = (name, look, ...content) =>
    element(`a.${look}`, { href: address(name), target: "_blank" }, content);

  function written({ folder, files, current, earlier, warnings }) {
    const main = KINDS.flatMap(([suffix, title]) =>
      files.filter((name) => name.endsWith(suffix)).map((name) => [name, title]),
    );
    const rest = files.filter((name) => !main.some(([own]) => own === name));
    return [
      !current &&
        !earlier &&
        remark("warning", "The study has changed since this report. Write a new one."),
      warnings.map((text) => remark("warning", text)),
      element("h3", earlier ? "The report that you opened" : "Your report"),
      main.map(([name, title]) =>
        link(name, "card.file", element("b", title), element("small", name)),
      ),
      element(
        "p.others",
        rest.map((name) => [link(name, "", name), " "]),
      ),
      element("p.note", `All are in ${folder}`),
    ];
  }

  function differences({ same_sheet: sameSheet, same_method: sameMethod }) {
    const restore = button("Use the report's method", () => change({ change: "earlier_method" }));
    return [
      !sameSheet && remark("warning", "The sheet has changed since the report that you opened."),
      !sameMethod &&
        remark("warning", element("p", "The method differs from that report's."), restore),
    ];
  }

  function sideOf({ study, report: last, unwritten, earlier, command, progress }) {
    const unseen = element(
      "a",
      { href: "#Review" },
      `${counted(study?.open, "peak")} still to review`,
    );
    const options = { disabled: !study || Boolean(progress) };
    return [
      element("h2", "Report"),
      study?.open && remark("warning", unseen),
      study?.failed.length && remark("fail", "A criterion has failed. The report will say so."),
      earlier && differences(earlier),
      button("Write the report", () => act("write_report"), "primary.large", options),
      unwritten && remark("fail", unwritten),
      last && written(last),
      element("h3", "The same numbers, from a terminal"),
      element("code", command),
    ];
  }

  function update(status) {
    const { study, report: last, unwritten, earlier, command, progress } = status;
    if (!study && !last) return showAbsence(node, status);
    keep(node, "report", () => parts);
    keep(side, [study, last, unwritten, earlier, command, !progress], () => sideOf(status));
    const html = last?.files.find((name) => name.endsWith(".html"));
    const text = "It has the limits, the evidence for them, your edits and their reasons.";
    keep(preview, html ? last.folder : study, () =>
      html
        ? element("iframe", { src: address(html), title: "The report" })
        : empty("The report will appear here", element("p", text), study && table(study.overview)),
    );
  }
  return { node, update };
}
