// A grid that is used like a spreadsheet. Row 0 has the headings. Only the rows in view are drawn.

import { element, fill } from "./dom.js";
import { ordered } from "./plot.js";

const ROW = 28; // px, as in screens.css
const MARGINS = [44, 180]; // px, for a row's number and for its remark
const SPARE = 12; // rows drawn beyond the view
const ARROWS = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

export class Grid {
  rows = [[]];
  widths = []; // px
  at = [1, 1];
  anchor = [1, 1]; // the other corner of the selection
  editor = null;
  #first = 0;

  /** `look(row, column)` gives a cell's class, tip and stand-in text; `save` gets [row, column, text]s. */
  constructor({ look, aside, save, onMove }) {
    Object.assign(this, { look, aside, save, onMove, table: element("table") });
    this.node = element(".grid", { tabIndex: 0, ariaLabel: "Sample sheet" }, this.table);
    this.node.onscroll = () => Math.abs(this.#top() - this.#first) > SPARE / 2 && this.render();
    this.node.onkeydown = (event) => this.#onKey(event);
    this.node.onmousedown = (event) => this.#point(event, event.shiftKey);
    this.node.onmouseover = (event) => event.buttons === 1 && this.#point(event, true);
    this.node.ondblclick = () => this.editor || this.#edit(this.text(...this.at));
    new ResizeObserver(() => this.render()).observe(this.node);
  }

  text = (row, column) => this.rows[row]?.[column] ?? "";

  /** The selection's row numbers and column numbers. */
  get selection() {
    return [0, 1].map((axis) => range(...ordered(this.at[axis], this.anchor[axis])));
  }

  /** One row and one column beyond the sheet are there to add to it. */
  render() {
    this.#first = this.#top();
    const first = Math.max(this.#first - SPARE, 1);
    const last = Math.min(
      first + Math.ceil(this.node.clientHeight / ROW) + 2 * SPARE,
      this.rows.length,
    );
    const gap = (rows) => sized(element("tr.gap"), "height", rows * ROW);
    const widths = [MARGINS[0], ...this.widths, MARGINS[1]];
    const columns = widths.map((width) => sized(element("col"), "width", width));
    sized(
      this.table,
      "width",
      widths.reduce((sum, width) => sum + width),
    );
    const body = [gap(first - 1), range(first, last).map(this.#line), gap(this.rows.length - last)];
    fill(
      this.table,
      element("colgroup", columns),
      element("thead", this.#line(0)),
      element("tbody", body),
    );
    this.#mark();
  }

  move([row, column], isExtended) {
    const within = (value, most) => Math.max(0, Math.min(value, most));
    this.at = [within(row, this.rows.length), within(column, this.widths.length - 1)];
    if (!isExtended) this.anchor = this.at;
    const { scrollTop, clientHeight } = this.node;
    const [top, bottom] = [(this.at[0] - 1) * ROW, (this.at[0] + 1) * ROW];
    if (this.at[0]) this.node.scrollTop = Math.min(top, Math.max(scrollTop, bottom - clientHeight));
    if (!this.#cell()) this.render();
    this.#cell()?.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.#mark();
  }

  copy() {
    const [rows, columns] = this.selection;
    return rows.map((row) => columns.map((column) => this.text(row, column)).join("\t")).join("\n");
  }

  /** As in Excel, a block is repeated over a selection that is a multiple of it. */
  paste(block) {
    const [rows, columns] = this.selection;
    const sizes = [block.length, Math.max(...block.map((texts) => texts.length))];
    const [down, across] = [rows, columns].map(({ length }, n) =>
      range(0, (length % sizes[n] ? sizes[n] : length) - 1),
    );
    const text = (r, c) => block[r % sizes[0]][c % sizes[1]] ?? "";
    this.save(down.flatMap((r) => across.map((c) => [rows[0] + r, columns[0] + c, text(r, c)])));
  }

  fillDown() {
    const [rows, columns] = this.selection;
    const source = rows.length > 1 ? rows[0] : rows[0] - 1;
    if (source > 0) this.paste([columns.map((column) => this.text(source, column))]);
  }

  #top = () => Math.floor(this.node.scrollTop / ROW);
  #cell = () => [...this.table.querySelectorAll("td")].find(({ at }) => `${at}` === `${this.at}`);

  #line = (row) => {
    const cells = this.widths.map((_, column) => {
      const { kind = "", title = "", standIn } = this.look(row, column);
      const text = this.text(row, column) || standIn;
      return element("td", { at: [row, column], className: kind, title }, text);
    });
    const number = element("th", row === this.rows.length ? "+" : row && String(row));
    return element("tr", number, cells, element("th.aside", this.aside(row)));
  };

  #mark() {
    const [rows, columns] = this.selection;
    for (const cell of this.table.querySelectorAll("td")) {
      cell.ariaSelected = String(rows.includes(cell.at[0]) && columns.includes(cell.at[1]));
      cell.classList.toggle("at", `${cell.at}` === `${this.at}`);
    }
    this.onMove(...this.at);
  }

  #point({ target }, isExtended) {
    if (!target.at || (this.editor && isExtended)) return;
    this.editor?.blur();
    this.move(target.at, isExtended);
  }

  #onKey(event) {
    const { key, shiftKey } = event;
    const [isCommand, back] = [event.ctrlKey || event.metaKey, shiftKey ? -1 : 1];
    const isInText = this.editor?.isCorrection && /Left|Right/.test(key);
    const step = { ...ARROWS, Enter: [back, 0], Tab: [0, back] }[key];
    if (step && !isInText) {
      if (this.editor) this.node.focus();
      const to = this.at.map((n, axis) => n + step[axis] * (isCommand ? this.rows.length : 1));
      if (isCommand) to[0] = Math.max(1, Math.min(to[0], this.rows.length - 1));
      if (key === "Tab" && !(to[1] in this.widths)) return; // out of the grid
      this.move(to, shiftKey && key in ARROWS);
    } else if (this.editor) {
      if (key !== "Escape") return;
      this.editor.value = this.text(...this.at);
      this.node.focus();
    } else if (key === "Delete" || key === "Backspace") this.paste([[""]]);
    else if (key === "F2") this.#edit(this.text(...this.at));
    else if (isCommand && key === "d") this.fillDown();
    else if (key.length === 1 && (!isCommand || event.altKey)) return this.#edit("");
    else return;
    event.preventDefault();
  }

  /** The box lies over the table, so that the table can be drawn anew under it. */
  #edit(value) {
    this.move(this.at);
    const [at, cell] = [this.at, this.#cell()];
    const editor = element("input", { value, ariaLabel: "Cell", isCorrection: Boolean(value) });
    sized(editor, "top", at[0] ? at[0] * ROW : this.node.scrollTop);
    sized(sized(editor, "left", cell.offsetLeft), "width", cell.offsetWidth);
    editor.onblur = () => {
      [this.editor, editor.onblur] = [null, null];
      editor.remove();
      this.save([[...at, editor.value]]);
    };
    this.node.append((this.editor = editor));
    editor.focus();
  }
}

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, n) => first + n);

function sized(node, property, pixels) {
  node.style[property] = `${pixels}px`;
  return node;
}

/** What a spreadsheet copies: tabs between cells, and quotes around a cell with a line break. */
export function cellsOf(text) {
  const rows = [[]];
  const cell = /(?:"((?:[^"]|"")*)"|([^\t\n]*))(\t|\n)/g;
  for (const [, quoted, plain, end] of text
    .replace(/\r\n?/g, "\n")
    .replace(/\n?$/, "\n")
    .matchAll(cell)) {
    rows.at(-1).push(plain ?? quoted.replaceAll('""', '"'));
    if (end === "\n") rows.push([]);
  }
  return rows.slice(0, -1);
}
