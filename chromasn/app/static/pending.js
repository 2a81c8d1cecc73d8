// An edit between the mouse and the method: its area, whom it applies to, and its reason.

import { button, element, fill, notify, onKey, select, suggestions } from "./dom.js";
import { call, change, Refusal } from "./server.js";

const REASONS = [
  "The baseline did not follow the signal",
  "The limits cut off part of the peak",
  "Another substance elutes here",
  "Not a peak",
  "The noise window held a disturbance",
];
export const UNSETTLED = "Save or discard your edit first.";
let lastReason = "";

export class PendingEdit {
  edit = null; // {kind, label, entry, was, time}: `time` lies in the peak whose area is shown
  peaks = null; // as the edit would leave them
  isSaved = false; // it stays drawn until the new results come
  isForAll = false;
  #isAsking = false;

  constructor(onChange) {
    this.onChange = onChange;
    this.node = element(".pending");
    this.text = element("span.outcome");
    this.reason = element("input", { ariaLabel: "Reason", placeholder: "Reason", required: true });
    this.reason.setAttribute("list", "reasons");
    onKey(this.node, "Escape", () => this.discard());
  }

  /** For this injection, with no edit. */
  reset(injection = this.injection) {
    [this.injection, this.edit, this.peaks, this.isSaved] = [injection, null, null, false];
    this.hint(this.said);
  }

  hint(text) {
    this.said = text;
    if (!this.edit) fill(this.node, element("p.note", text));
  }

  discard() {
    this.reset();
    this.onChange();
  }

  propose(edit, isDone = true) {
    if (this.isSaved) return;
    if (this.edit && edit.kind !== this.edit.kind) return notify(UNSETTLED, "plain");
    if (!this.edit) this.#showForm();
    this.edit = edit;
    this.#preview();
    this.onChange();
    if (isDone) (this.reason.focus(), this.reason.select());
  }

  #showForm() {
    const scopes = [
      [false, "This injection"],
      [true, "All injections"],
    ];
    const scope = select(
      "Applies to",
      scopes,
      false,
      (all) => ((this.isForAll = all), this.#preview()),
    );
    const reasons = suggestions("reasons", REASONS);
    const buttons = [element("button.primary", "Save"), button("Discard", () => this.discard())];
    const onsubmit = (event) => (event.preventDefault(), this.#save());
    [this.isForAll, this.reason.value] = [false, lastReason];
    fill(
      this.node,
      element("form.row", { onsubmit }, fill(this.text), scope, this.reason, buttons, reasons),
    );
  }

  get #body() {
    const { run, file } = this.injection;
    return { ...this.edit, run, file, all: this.isForAll };
  }

  /** One question at a time: after each answer, the newest place of the mouse is asked about. */
  async #preview() {
    if (this.#isAsking || !this.edit) return;
    const asked = JSON.stringify(this.#body);
    this.#isAsking = true;
    const answer = await call("preview", this.#body).catch((error) => error);
    this.#isAsking = false;
    if (!this.edit) return;
    if (asked !== JSON.stringify(this.#body)) this.#preview();
    else if (answer instanceof Error) {
      this.discard();
      throw answer;
    }
    if (answer instanceof Error) return;
    this.peaks = answer.peaks;
    fill(this.text, element("small", this.edit.label), element("b", answer.outcome));
    this.onChange();
  }

  async #save() {
    if (this.isSaved) return;
    const body = { ...this.#body, change: "correct", reason: (lastReason = this.reason.value) };
    this.isSaved = true;
    try {
      const saved = await change(body, () => true);
      if (!saved?.isNew) return this.discard();
      if (this.edit) fill(this.node, element("p.note", "Saved. The results follow…"));
    } catch (error) {
      if (error instanceof Refusal) this.isSaved = false;
      throw error;
    }
  }
}
