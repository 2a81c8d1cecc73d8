// Sheet: what each injection held.

import { button, counted, element, fill, remark, select } from "./dom.js";
import { cellsOf, Grid } from "./grid.js";
import { act, call, change, following, page } from "./server.js";

const HINT = "Type, or paste from Excel. A blank has the amount 0; an unknown has the role sample.";
const GUIDE = [
  ["amount", "What the injected solution held, such as 0.5. Several analytes get a column each."],
  ["unit", "Any unit, such as µg/mL or %."],
  ["role", "blank, standard, sample, qc or confirmation. Empty will do for the first two."],
  ["exclude", "Your reason for leaving this injection out."],
  ["more", "Type a heading in the last column: name, dilution, weight, curve, channel."],
];

export function sheet() {
  const grid = new Grid({ look, aside, save, onMove });
  const [title, remarks, about] = [".row.title", ".remarks", "p.about"].map((s) => element(s));
  const understood = element("div");
  const next = element("a.button", { href: "#Results" }, "Next: the results →");
  const tools = element(
    ".row",
    button("Fill down", () => (grid.fillDown(), grid.node.focus()), "", { title: "Ctrl+D" }),
    button("Delete rows", deleteRows),
    next,
  );
  const guide = GUIDE.map(([name, text]) => [element("dt", name), element("dd", text)]);
  const side = element(
    "aside",
    remarks,
    element("h3", "Columns"),
    element("dl", guide),
    understood,
  );
  const card = element("section.card", element(".row.spread", title, tools), grid.node, about);
  const node = element(".sheet", card, side);
  let [data, errors, proposed, changes] = [null, new Map(), new Map(), 0];

  const byCell = (cells) => new Map(cells.map(([row, column, text]) => [`${row},${column}`, text]));
  const askSheet = following("sheet", show, (why) => fill(remarks, remark("fail", why)));

  function show(answer) {
    if (page.unsaved) return; // a newer one will follow
    const isFirst = !data;
    [data, errors, proposed] = [answer, byCell(answer.errors), byCell(answer.proposals)];
    const lines = data.understood.map((text) => element("p.note", text));
    fill(understood, lines.length && element("h3", "How it was read"), lines);
    fill(remarks, advice());
    next.classList.toggle("primary", !proposed.size && !errors.size);
    draw();
    if (isFirst) (grid.move([1, data.amounts[0] ?? 0]), grid.node.focus());
  }

  function draw() {
    const count = Math.max(data.rows[0].length, ...data.proposals.map(([, column]) => column + 1));
    const longest = (column) => Math.max(...data.rows.map((row) => row[column]?.length ?? 0));
    const width = (column) => Math.max(96, Math.min(7.5 * longest(column) + 24, 260));
    grid.widths = Array.from({ length: count + 1 }, (_, column) => width(column));
    grid.rows = data.rows;
    grid.render();
  }

  function look(row, column) {
    const [error, standIn] = [errors, proposed].map((texts) => texts.get(`${row},${column}`));
    if (standIn) return { kind: "proposed", standIn, title: "Proposed. It counts once accepted." };
    if (error) return { kind: "error", title: error };
    if (!row && column === grid.widths.length - 1) return { kind: "spare", standIn: "+ column" };
    return { kind: data?.excluded.includes(row) ? "excluded" : "" };
  }

  function aside(row) {
    const names = data?.names ?? {};
    return row ? names[row] : Object.values(names).some(Boolean) && "The file's own sample name";
  }

  function onMove(row, column) {
    const error = errors.get(`${row},${column}`);
    about.classList.toggle("fail", Boolean(error));
    fill(about, error ?? HINT);
  }

  function advice() {
    const { proposals, unlisted, general, channels, saved_as: savedAs } = data;
    const offer = (tone, text, ...actions) => remark(tone, element("p", text), actions);
    const rows = counted(new Set(proposals.map(([row]) => row).filter(Boolean)).size, "row");
    const first = data.errors.find(([row, column]) => !proposed.has(`${row},${column}`));
    const showFirst = () => (grid.move(first), grid.node.focus());
    const options = [["", "Choose…"], ...Object.keys(channels).map((name) => [name, name])];
    const useChannel = (name) => {
      const cells = channels[name].map((row) => [row, "channel", name]);
      change({ change: "cells", label: "Choose the channel", by_kind: cells });
    };
    const add = () => change({ change: "add_files", files: unlisted }, () => true);
    return [
      proposals.length &&
        offer(
          "chosen",
          `The names suggest amounts or roles for ${rows}, shown in blue. Please check them.`,
          button("Accept the proposals", () => save(proposals, "Accept the proposals"), "primary"),
        ),
      options.length > 1 &&
        offer(
          "warning",
          "Which channel holds the analytes?",
          select("Channel", options, "", useChannel),
        ),
      first &&
        offer(
          "fail",
          `${counted(errors.size, "cell")} to mend. ${first[2]}`,
          button("Show", showFirst),
        ),
      general && offer("fail", general),
      unlisted.length &&
        offer(
          "plain",
          `The folder has ${counted(unlisted.length, "more export")}.`,
          button("Add to the sheet", add),
        ),
      page.status.sheet &&
        savedAs !== page.status.sheet &&
        offer("plain", `Saving would harm this file, so your changes go to a copy, ${savedAs}.`),
    ];
  }

  /** Whether the headings and these rows are still as they were. */
  function isUnmoved(numbers) {
    const picked = (rows) => JSON.stringify([0, ...numbers].map((n) => rows[n]));
    const before = picked(data.rows);
    return async () => picked((await call("sheet")).rows) === before;
  }

  function save(given, label) {
    const cells = given.filter(([row, column, text]) => text !== grid.text(row, column));
    if (!cells.length) return;
    label ??= `Change ${counted(cells.length, "cell")}`;
    const fits = isUnmoved(cells.map(([row]) => row));
    for (const [row, column, text] of cells) {
      while (data.rows.length <= row) data.rows.push([]);
      data.rows[row][column] = text;
      for (const texts of [errors, proposed]) texts.delete(`${row},${column}`);
    }
    changes++;
    draw();
    change({ change: "cells", label, cells }, fits);
  }

  function deleteRows() {
    const removed = grid.selection[0].filter((row) => row && row < data.rows.length);
    const body = { change: "cells", label: `Delete ${counted(removed.length, "row")}`, removed };
    if (removed.length) change(body, isUnmoved(removed));
    data.rows = data.rows.filter((_, row) => !removed.includes(row));
    changes++;
    draw();
    grid.move([grid.selection[0][0], grid.at[1]]);
  }

  function showTitle({ sheet: name, sheets }) {
    const options = sheets.map((path) => [path, path.split(/[\\/]/).at(-1)]);
    const own = options.find(([, text]) => text === name)?.[0];
    const open = (path) => act("open", { path });
    if (title.shown === (title.shown = `${name} ${sheets}`)) return;
    fill(title, element("h2", "What did each injection hold?"));
    title.append(options.length > 1 ? select("Sheet", options, own, open) : element("small", name));
  }

  // Only a text box is sure to get these events itself.
  const inGrid = (handle) => (event) => {
    if (document.activeElement !== grid.node) return;
    event.preventDefault();
    handle(event.clipboardData);
  };
  document.onpaste = inGrid((clipboard) => grid.paste(cellsOf(clipboard.getData("text/plain"))));
  document.oncopy = inGrid((clipboard) => clipboard.setData("text/plain", grid.copy()));
  page.isEditing = () => Boolean(grid.editor);

  function update(status) {
    showTitle(status);
    if (status.read) askSheet({}, [status.revision, status.read, status.done, changes]);
  }
  return { node, update };
}
