// The method as a form.

import { analytes } from "./analytes.js";
import { ask, element, fill, remark, select, suggestions } from "./dom.js";
import { box, labelled, refuse } from "./field.js";
import { change, following, page } from "./server.js";

/** An internal standard must be among the named analytes, so it comes with those that were found. */
function fields(own, found) {
  return own.map((field) => {
    const { section, key } = field;
    const body = { change: "setting", section, found: key === "internal_standard" ? found : [] };
    return labelled(box(field, section, (values) => ({ ...body, values })));
  });
}

/** It is drawn anew only when nothing that the user has typed would be lost. */
function liveForm(node, parts) {
  const all = (selector) => [...node.querySelectorAll(selector)];
  page.isEditing = () => all("input:focus").some((one) => one.value !== one.shown);
  const opened = new Map(); // the folds that the user has clicked in
  let drawn;
  const show = (form) => {
    if (page.isEditing() || drawn === (drawn = JSON.stringify(form))) return;
    const focused = node.contains(document.activeElement) && document.activeElement.name;
    for (const one of all("details")) if (opened.has(one.id)) opened.set(one.id, one.open);
    const refused = new Map(all("[aria-invalid]").map((one) => [one.name, one]));
    const top = node.scrollTop;
    fill(node, parts(form));
    for (const one of all("details")) one.open = opened.get(one.id) ?? one.open;
    for (const one of all("[name]")) {
      const old = refused.get(one.name);
      if (old) ((one.value = old.value), refuse(one, old.refusal));
      one.shown = one.value;
      if (one.name === focused) (one.focus({ preventScroll: true }), one.select?.());
    }
    node.scrollTop = top;
  };
  node.addEventListener("change", ({ target }) => ([target.shown, drawn] = [target.value]));
  node.addEventListener("click", ({ target }) => opened.set(target.closest("details")?.id));
  const askForm = following("form", show, (why) => fill(node, remark("fail", why)));
  return { node, update: (status) => askForm({}, [status.revision, status.done]) };
}

function guidelines(starting) {
  const options = [
    ["", "Take criteria from a guideline…"],
    ...starting.map((one) => one.slice(0, 2)),
  ];
  const choice = select("Guideline", options, "", async (name) => {
    const [, title, text] = starting.find(([own]) => own === name);
    const content = [element("pre", text), element("p", "These take the place of your criteria.")];
    choice.selectedIndex = 0;
    if ((await ask(title, content, ["Cancel", "Use these"])) === 1) {
      await change({ change: "protocol", name }, () => true);
    }
  });
  return element(".guidelines", choice);
}

const folded = (title, open, ...content) =>
  element("details", { open, id: `fold-${title}` }, element("summary", title), content);

export function methodForm() {
  return liveForm(element("aside.form"), (form) => [
    element(".row.spread", element("h2", "Method"), element("small", form.file)),
    folded("Analytes", form.analytes.length < 9, analytes(form)),
    form.sections.map(({ title, fields: own }, n) =>
      folded(title, n < 2, fields(own, form.found), n === 1 && guidelines(form.starting)),
    ),
    suggestions("channels", form.channels),
  ]);
}

/** For text files that do not say what their columns hold. */
export function readingOptions() {
  return liveForm(element(".form"), (form) =>
    folded("If a file is read wrongly", false, fields(form.reading)),
  );
}
