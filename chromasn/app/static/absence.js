// What stands in place of a screen that needs results, with the ways to get them.

import { button, element, empty, keep } from "./dom.js";
import { change } from "./server.js";

export function showAbsence(node, status) {
  const { error, progress, undo, edits } = status;
  keep(node, [error, !progress, undo, edits], () => absence(status));
}

function absence({ sheet, error, progress, undo, edits }) {
  if (progress) return empty("Working…", element("p", "The results will appear here."));
  const link = element("a.button.primary", { href: "#Sheet" }, "Go to the sheet");
  const back = error && undo && button(`Undo: ${undo}`, () => change({ change: "undo" }));
  const text = sheet ? "The work was stopped." : "Type or accept the amounts in the sheet first.";
  const lines = edits.map((one) => removable(one, one.entry.file));
  return empty(
    "There are no results yet",
    element("p", error ?? text),
    element(".row", back, link),
    edits.length && element(".suspects", element("h3", "If an edit is the cause"), lines),
  );
}

/** One of the method's edits, with its reason. */
export function removable({ kind, entry, text }, file) {
  const withdraw = () => change({ change: "withdraw", kind, entry }, () => true);
  const label = "Remove this edit";
  return element(
    ".edit",
    element("span", file && `${file}: `, text, element("small", entry.reason)),
    button("×", withdraw, "quiet", { ariaLabel: label, title: label }),
  );
}
