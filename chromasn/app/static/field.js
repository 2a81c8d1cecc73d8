// One box of the method's form. It is saved when it is left.

import { element, notify, select } from "./dom.js";
import { change, Refusal } from "./server.js";

/** A refused value stays in its box, marked, with the reason under it. */
export function refuse(box, message) {
  box.refusal = message;
  box.ariaInvalid = message ? "true" : null;
  const place = box.closest(".field, .analyte");
  place.querySelector(":scope > .fault")?.remove();
  if (message) place.append(element("small.fault", `Not saved. ${message}`));
  if (message && !box.isConnected) notify(message);
}

/** `bodyOf(values)` gives the change to save, and `onRefusal` is called if it is not. */
export function box(field, name, bodyOf, onRefusal) {
  const { key, label, choices, value, default: usual } = field;
  async function save(text) {
    refuse(node, null);
    try {
      await change({ label, ...bodyOf({ [key]: text }) }, () => true);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refuse(node, error.message);
      onRefusal?.();
    }
  }
  const nothing = key === "internal_standard" ? "none" : "automatic";
  const others = choices?.filter((one) => one !== usual || one === value).map((one) => [one, one]);
  const node = choices
    ? select(label, [["", usual || nothing], ...others], value, save)
    : element("input", { value, placeholder: usual, onchange: () => save(node.value.trim()) });
  const title = `In the method's file: ${key}, under [${field.section}]`;
  if (key === "channel") node.setAttribute("list", "channels");
  return Object.assign(node, { name: `${name}.${key}`, ariaLabel: label, title });
}

export const labelled = (node) => element("label.field", element("span", node.ariaLabel), node);
