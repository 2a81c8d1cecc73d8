// The first screen, and the dialog that chooses a folder.

import { ask, button, counted, element, fill, onKey, shape } from "./dom.js";
import { pickFiles } from "./dropping.js";
import { act, call, page } from "./server.js";

const ICONS = {
  folder: "M3 6h6l2 2.5h10V19H3z",
  files: "M12 15V4M8 8l4-4 4 4M4 14v6h16v-6",
  demo: "M2 19h3c3 0 2.5-14 5-14s2 14 5 14c2 0 1.5-5 3-5s1 5 3 5h1",
};

export function start() {
  const way = (icon, title, text, onclick) => {
    const picture = shape("svg", { viewBox: "0 0 24 24" }, shape("path", { d: ICONS[icon] }));
    return button([picture, element("h2", title), element("p", text)], onclick, "way");
  };
  const note = element("p.note");
  const node = element(
    ".start",
    element("h1", "From your exports to a report to sign"),
    element("p.lead", "Peaks, S/N, LOD and LOQ for HPLC and GC, with nothing to set."),
    element(
      ".ways",
      way("folder", "Choose a folder", "Exports, or an earlier report", chooseFolder),
      way("files", "Drop files here", "Or click to pick them", pickFiles),
      way("demo", "Try the demo", "A simulated validation study", () => act("open_demo")),
    ),
    note,
  );
  const update = ({ home }) =>
    fill(note, `Nothing leaves this computer, and no raw file is changed. Copies go to ${home}.`);
  return { node, update };
}

async function chooseFolder() {
  const path = element("input", { ariaLabel: "Folder", spellcheck: false });
  const [places, folders, about] = [element(".row"), element(".folders"), element("p.note")];
  const entry = (look) => (one) => button(one.name, () => enter(one.path), look);

  async function enter(wanted) {
    const found = await call("browse", { path: wanted }).catch((error) => error);
    if (found instanceof Error) return fill(about, found.message);
    const above = found.parent ? [{ name: "↑ Up", path: found.parent }] : [];
    path.value = found.path;
    fill(places, [...above, ...found.places].map(entry("")));
    fill(folders, found.folders.map(entry("quiet")));
    fill(
      about,
      found.is_report ? "This is a report." : `It holds ${counted(found.files, "file")}.`,
    );
  }

  onKey(path, "Enter", () => enter(path.value));
  await enter("");
  if (page.status.last) await enter(page.status.last);
  const content = element(".chooser", path, places, folders, about);
  if ((await ask("Choose a folder", content, ["Cancel", "Open this folder"])) === 1) {
    await act("open", { path: path.value });
  }
}
