// Sheet: what each injection held.

import { button, counted, element, fill, keep, remark, select } from "./dom.js";
import { cellsOf, Grid } from "./grid.js";
import { act, call, change, following, page } from "./server.js";

const HINT = "Type, or paste from Excel. A blank has the amount 0; an unknown has the role sample.";
const GUIDE = [
  [
    "amount",
    "What the injected solution held. Several analytes get a column each, under their names.",
  ],
  ["unit", "Any unit, such as µg/mL or %."],
  ["role", "blank, standard, sample, qc or confirmation. Empty will do for the first two."],
  ["exclude", "Your reason for leaving this injection out."],
  ["name", "What the report calls the sample."],
  ["dilution", "Such as 10. A sample's result is multiplied by it."],
  ["weight", "Such as 0.25 g. A sample's result is divided by it."],
  ["curve", "The day or series, if each has its own standards."],
  ["preparation", "A label that the injections of one vial share."],
];

function channelChoice({ usual, unsettled, choices }) {
  const use = (name) => {
    const [label, rows] = ["Choose the channel", new Map(choices).get(name)];
    const cells = rows?.map((row) => [row, "channel", name]);
    if (cells) change({ change: "cells", label, by_kind: cells });
    else if (name)
      change({ change: "setting", label, section: "study", values: { channel: name } });
  };
  const chosen = unsettled.length ? "" : usual;
  const names = [...new Set([chosen, ...choices.map(([name]) => name)])];
  const options = names.map((name) => [name, name || "Choose…"]);
  const files = element("a", { href: "#Files" }, "name their peaks in Files");
  return remark(
    unsettled.length ? "warning" : "plain",
    element("p", "Which channel holds the analytes?"),
    select("Channel", options, chosen, use),
    element("p.note", "If each has its own, as in LC-MS/MS, ", files, "."),
  );
}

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
  const guide = element("dl");
  const side = element("aside", remarks, understood, element("h3", "Columns"), guide);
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
    keep(guide, data.columns, () => GUIDE.map(described));
    next.classList.toggle("primary", !proposed.size && !errors.size);
    draw();
    if (isFirst) (grid.move([1, data.amounts[0] ?? 0]), grid.node.focus());
  }

  function described([kind, text]) {
    const add = () => {
      const column = data.rows[0].length;
      save([[0, column, kind]], `Add the column ${kind}`);
      (grid.move([1, column]), grid.node.focus());
    };
    const isAbsent = kind !== "amount" && !(kind in data.columns);
    const offer = isAbsent && button("+ Add", add, "quiet", { ariaLabel: `Add ${kind}` });
    return [element("dt", kind, offer), element("dd", text)];
  }

  function draw() {
    const count = Math.max(data.rows[0].length, ...data.proposals.map(([, column]) => column + 1));
    const longest = (column) => Math.max(...data.rows.map((row) => row[column]?.length ?? 0));
    const width = (column) => Math.max(88, Math.min(8.6 * longest(column) + 20, 280));
    grid.widths = Array.from({ length: count + 1 }, (_, column) => width(column));
    grid.rows = data.rows;
    grid.render();
  }

  function look(row, column) {
    const [error, standIn] = [errors, proposed].map((texts) => texts.get(`${row},${column}`));
    if (standIn) return { kind: "proposed", standIn, title: "Proposed. It counts once accepted." };
    if (error) return { kind: "error", title: error };
    if (!row && column === grid.widths.length - 1) return { kind: "spare", standIn: "+ column" };
    if (column === data?.columns.channel && row in data.names && !grid.text(row, column)) {
      return { kind: "spare", standIn: data.channel.usual };
    }
    return { kind: data?.excluded.includes(row) ? "excluded" : "" };
  }

  function aside(row) {
    const names = data?.names ?? {};
    return row ? names[row] : Object.values(names).some(Boolean) && "Name in the file";
  }

  function onMove(row, column) {
    const error = errors.get(`${row},${column}`);
    about.classList.toggle("fail", Boolean(error));
    fill(about, error ?? HINT);
  }

  function advice() {
    const { proposals, unlisted, general, channel, unreadable, saved_as: savedAs } = data;
    const offer = (tone, text, ...actions) => remark(tone, element("p", text), actions);
    const rows = counted(new Set(proposals.map(([row]) => row).filter(Boolean)).size, "row");
    const isAsked = (row, column) =>
      channel.unsettled.includes(row) && column === (data.columns.channel ?? data.columns.file);
    const faults = data.errors.filter(([r, c]) => !proposed.has(`${r},${c}`) && !isAsked(r, c));
    const showFirst = () => (grid.move(faults[0]), grid.node.focus());
    const label = "Exclude what cannot be read";
    const exclude = () => change({ change: "cells", label, by_kind: unreadable });
    const add = () => change({ change: "add_files", files: unlisted }, () => true);
    return [
      proposals.length &&
        offer(
          "chosen",
          `The names suggest amounts or roles for ${rows}, shown in blue. Please check them.`,
          button("Accept the proposals", () => save(proposals, "Accept the proposals"), "primary"),
        ),
      channel.choices.length && channelChoice(channel),
      faults.length &&
        offer(
          "fail",
          `${counted(faults.length, "cell")} to mend. ${faults[0][2]}`,
          button("Show", showFirst),
        ),
      unreadable.length &&
        offer(
          "warning",
          `${counted(unreadable.length, "file")} cannot be read. The report names what is excluded.`,
          button("Exclude, and go on", exclude),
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
    keep(title, [name, sheets], () => [
      element("h2", "What did each injection hold?"),
      options.length > 1 ? select("Sheet", options, own, open) : element("small", name),
    ]);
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
