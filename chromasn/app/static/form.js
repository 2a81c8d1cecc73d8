// The method as a form. Each box is saved when it is left.

import { ask, button, element, fill, notify, remark, select } from "./dom.js";
import { change, following, page, Refusal } from "./server.js";

/** A refused value stays in its box, marked, with the reason under it. */
async function saving(box, body, fits) {
  const place = box.closest("label, .analytes");
  place.querySelector(".fault")?.remove();
  try {
    box.ariaInvalid = null;
    await change(body, fits);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    box.ariaInvalid = "true";
    if (!place.isConnected) return notify(error.message);
    place.append(element("small.fault", `Not saved. ${error.message}`));
  }
}

function field({ section, key, label, choices, value, default: usual }) {
  const save = (text) =>
    saving(box, { change: "setting", label, section, values: { [key]: text } }, () => true);
  const others = choices?.filter((one) => one !== usual).map((one) => [one, one]);
  const box = choices
    ? select(label, [["", usual || "automatic"], ...others], value, save)
    : element("input", {
        value,
        placeholder: usual,
        ariaLabel: label,
        onchange: () => save(box.value.trim()),
      });
  box.name = `${section}.${key}`;
  return element("label.field", element("span", label), box);
}

function analytes(rows) {
  const save = async (box) => {
    const named = rows.filter((one) => one.name && one.retention_time !== "");
    const sent = named.map((one) => ({ ...one }));
    await saving(box, { change: "analytes", analytes: sent });
    if (!box.ariaInvalid) named.forEach((one, n) => (one.was = sent[n].name.trim()));
  };
  const line = (row) => {
    const box = (key, label) => {
      const input = element("input", { value: row[key], placeholder: label, ariaLabel: label });
      input.onchange = () => ((row[key] = input.value), save(input));
      return Object.assign(input, { name: `analyte.${rows.indexOf(row)}.${key}` });
    };
    const remove = ({ target }) => (rows.splice(rows.indexOf(row), 1), save(target));
    const cross = button("×", remove, "quiet", { ariaLabel: `Remove ${row.name}` });
    return element(".row", box("name", "Name"), box("retention_time", "Time (min)"), cross);
  };
  const add = ({ target }) => {
    rows.push({ name: "", retention_time: "" });
    target.before(line(rows.at(-1)));
    target.previousSibling.firstChild.focus();
  };
  return element(".analytes", rows.map(line), button("+ Add an analyte", add, "quiet"));
}

/** It is drawn anew only when nothing that the user has typed would be lost. */
function liveForm(node, parts) {
  const isTyped = (box) => box.matches("input:focus") && box.value !== box.shown;
  const isBusy = () => [...node.querySelectorAll("input")].some((b) => isTyped(b) || b.ariaInvalid);
  const show = (form) => {
    if (isBusy()) return;
    const focused = node.contains(document.activeElement) && document.activeElement.name;
    const opened = [...node.querySelectorAll("details")].map((one) => one.open);
    fill(node, parts(form));
    node.querySelectorAll("details").forEach((one, n) => (one.open = opened[n] ?? one.open));
    for (const box of node.querySelectorAll("[name]")) {
      box.shown = box.value;
      if (box.name === focused) (box.focus({ preventScroll: true }), box.select?.());
    }
  };
  node.addEventListener("change", ({ target }) => (target.shown = target.value));
  page.isEditing = () => [...node.querySelectorAll("input")].some(isTyped);
  const askForm = following("form", show, (why) => fill(node, remark("fail", why)));
  return { node, update: (status) => askForm({}, [status.revision, status.study?.analytes]) };
}

function guidelines(starting) {
  const options = [
    ["", "Take criteria from a guideline…"],
    ...starting.map((one) => one.slice(0, 2)),
  ];
  const box = select("Guideline", options, "", async (name) => {
    const [, title, text] = starting.find(([own]) => own === name);
    const content = [element("pre", text), element("p", "These take the place of your criteria.")];
    box.selectedIndex = 0;
    if ((await ask(title, content, ["Cancel", "Use these"])) === 1) {
      await change({ change: "protocol", name }, () => true);
    }
  });
  return element(".guidelines", box);
}

const folded = (title, open, ...content) =>
  element("details", { open }, element("summary", title), content);

export function methodForm() {
  return liveForm(element("aside.form"), (form) => [
    element(".row.spread", element("h2", "Method"), element("small", form.file)),
    folded("Analytes", form.analytes.length < 9, analytes(form.analytes)),
    form.sections.map(({ title, fields }, n) =>
      folded(title, n < 2, fields.map(field), n === 1 && guidelines(form.starting)),
    ),
  ]);
}

/** For text files that do not say what their columns hold. */
export function readingOptions() {
  return liveForm(element(".form"), (form) =>
    folded("If a file is read wrongly", false, form.reading.map(field)),
  );
}
