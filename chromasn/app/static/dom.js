// Building blocks. Text only ever becomes a text node, so no name can become markup.

const present = (children) => children.flat(Infinity).filter(Boolean);

/** element("button.primary", {onclick}, "Save"). The properties may be left out. */
export function element(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag || "div");
  if (classes.length) node.classList.add(...classes.filter(Boolean));
  if (children[0]?.constructor === Object) Object.assign(node, children.shift());
  return fill(node, children);
}

export function shape(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return fill(node, children);
}

export function fill(node, ...children) {
  node.replaceChildren(...present(children));
  return node;
}

/** Fill a node anew only when `key` differs: a click between two fillings would be lost. */
export function keep(node, key, content) {
  if (node.key !== (node.key = JSON.stringify(key))) fill(node, content());
}

export const button = (text, onclick, look = "", more = {}) =>
  element(`button.${look}`, { type: "button", onclick, ...more }, text);

export function onKey(node, key, handle) {
  node.addEventListener("keydown", (event) => {
    if (event.key !== key) return;
    event.preventDefault();
    handle();
  });
  return node;
}

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const remark = (tone, ...children) => element(`.remark.${tone}`, children);

export const empty = (title, ...children) => element(".empty", element("h2", title), children);

/** Each option is [value, text]. */
export function select(label, options, value, onchange) {
  const choices = options.map(([own, text]) => new Option(text, own, false, own === value));
  const node = element("select", { ariaLabel: label }, choices);
  node.onchange = () => onchange(options[node.selectedIndex][0]);
  return node;
}

/** For the boxes whose `list` is this id. */
export function suggestions(id, texts) {
  const options = texts.map((text) => new Option(text));
  return element("datalist", { id }, options);
}

/** One of the report's tables. With `open`, a click on a row gives it the row's number. */
export function table({ headings, rows, align = "", note, tones = {} }, open) {
  const cells = (tag, texts) =>
    texts.map((text, n) => element(`${tag}.${align[n] === "<" ? "" : "number"}`, text));
  const lines = rows.map((texts, n) => {
    const line = element(`tr.${tones[n] ?? ""}`, cells("td", texts));
    if (!open) return line;
    return onKey(Object.assign(line, { tabIndex: 0, onclick: () => open(n) }), "Enter", () =>
      open(n),
    );
  });
  const head = element("thead", element("tr", cells("th", headings)));
  const whole = element("table", head, element("tbody", lines));
  return element(".table", element(".wide", whole), note && element("p.note", note));
}

/** Resolves to the number of the answer, or to -1 on Escape. The last one is the usual. */
export function ask(title, content, answers) {
  const close = (n) => () => dialog.close(String(n));
  const looks = (n) => (n === answers.length - 1 ? "primary" : "");
  const buttons = answers.map((text, n) => button(text, close(n), looks(n)));
  const dialog = element("dialog", element("h2", title), content, element(".row.end", buttons));
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      dialog.remove();
      resolve(Number(dialog.returnValue || -1));
    };
  });
}

const NOTICE_TIME = 8000;
let fading;

export function notify(text, tone = "fail") {
  const notice = document.getElementById("notice");
  const hide = () => (notice.hidden = true);
  fill(notice, element("span", text), button("Close", hide, "quiet"));
  Object.assign(notice, { className: tone, hidden: false });
  clearTimeout(fading);
  if (tone !== "fail") fading = setTimeout(hide, NOTICE_TIME);
}

export const isTyping = (event) => Boolean(event.target.closest?.("input, select, dialog"));
