// The frame: the steps, undo, and the work in hand. It shows one screen at a time.

import { element, empty, fill, isTyping, notify } from "./dom.js";
import { acceptDrops } from "./dropping.js";
import { files } from "./files.js";
import { report } from "./report.js";
import { results } from "./results.js";
import { review } from "./review.js";
import { act, change, Lost, page, Refusal, watch } from "./server.js";
import { sheet } from "./sheet.js";
import { start } from "./start.js";

const STEPS = { Files: files, Sheet: sheet, Results: results, Review: review, Report: report };
const DELAY = 400; // ms before work is shown, so that a quick update does not flash

const [main, nav] = ["main", "nav"].map((tag) => document.querySelector(tag));
const byId = (id) => document.getElementById(id);
let choice = {}; // the analyte and the run, which the screens share
let screen, name, busySince;

function show() {
  const status = page.status;
  const step = location.hash.slice(1) in STEPS ? location.hash.slice(1) : "Files";
  const wanted = status.folder ? step : "Start";
  if (wanted !== name) {
    if (page.isEditing()) notify("The edit that you had begun was not saved.", "plain");
    page.isEditing = () => false;
    screen = (STEPS[wanted] ?? start)(choice);
    fill(main, screen.node);
    name = wanted;
  }
  showFrame(status);
  showWork(status);
  screen.update(status);
}

const links = Object.keys(STEPS).map((step, n) =>
  element("a", { href: `#${step}` }, element("i", String(n + 1)), step, element("b")),
);

function showFrame(status) {
  for (const node of [nav, byId("study"), byId("history")]) node.hidden = !status.folder;
  for (const link of links) link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  links[3].lastChild.textContent = status.study?.open || "";
  document.title = status.folder ? `${status.name} · chromasn` : "chromasn";
  byId("study").textContent = status.name;
  byId("study").title = `${status.folder}\nClick to open another study`;
  byId("saved").textContent = status.undo ? "✓ Saved" : "";
  for (const id of ["undo", "redo"]) {
    Object.assign(byId(id), { disabled: !status[id], title: status[id] ?? "" });
  }
}

function showWork({ folder, progress, current }) {
  const [text, bar, action] = byId("work").children;
  const [stage, done, total] = progress ?? ["Stopped. What is shown may be out of date.", 0, 0];
  busySince = progress ? (busySince ?? Date.now()) : undefined;
  byId("work").hidden = progress ? Date.now() - busySince < DELAY : !folder || current;
  main.classList.toggle("outdated", Boolean(folder) && !current);
  text.textContent = total ? `${stage}: ${done} of ${total}` : stage;
  bar.hidden = !progress;
  if (total) bar.value = done / total;
  else bar.removeAttribute("value");
  action.textContent = progress ? "Cancel" : "Go on";
  action.onclick = () => act(progress ? "cancel" : "resume");
}

page.onStatus = (status, old) => {
  if (old && old.folder !== status.folder) {
    [choice, name] = [{}, undefined];
    history.replaceState(null, "", location.pathname);
  }
  if (old?.sheet !== status.sheet) choice.run = undefined;
  const place = status.study?.analytes.indexOf(old?.study?.analytes[choice.analyte]);
  if (place >= 0) choice.analyte = place; // others may have come or gone before it
  if (status.error && !status.read) notify(status.error); // no screen gets far enough to say it
  show();
};

page.onLost = () => {
  [screen, name, page.isEditing] = [undefined, undefined, () => false];
  const advice = "All that you saved is in the study's folder. Start chromasn again to go on.";
  fill(main, empty("chromasn has stopped", element("p", advice)));
  showFrame({});
  byId("work").hidden = true;
};

fill(nav, links);
byId("study").onclick = () => screen.isUnsettled?.() || act("close");
for (const [id, word] of Object.entries({ undo: "Undone", redo: "Redone" })) {
  byId(id).onclick = async () => {
    if (screen.discard && page.isEditing()) return screen.discard(); // the latest, though unsaved
    const label = !page.unsaved && page.status[id]; // it may be out of sight, on another screen
    if ((await change({ change: id }))?.isNew && label) notify(`${word}: ${label}`, "plain");
  };
}
addEventListener("hashchange", () => {
  if (screen?.isUnsettled?.()) history.replaceState(null, "", `#${name}`);
  else if (screen) show();
});
addEventListener("beforeunload", (event) => {
  if (page.unsaved || page.isEditing()) event.preventDefault();
});
addEventListener("keydown", (event) => {
  if (isTyping(event) || event.altKey) return;
  if (!event.ctrlKey && !event.metaKey) return screen?.onKey?.(event);
  const id = { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
  if (id) byId(id).click();
  if (id) event.preventDefault();
});
addEventListener("unhandledrejection", (event) => {
  notify(event.reason.message);
  if (event.reason instanceof Refusal || event.reason instanceof Lost) event.preventDefault();
});
acceptDrops();
watch();
