// The method's analytes: their list in the form, and the dialog that adds one.

import { ask, button, element, fill, onKey, select } from "./dom.js";
import { box, labelled } from "./field.js";
import { call, change, Refusal } from "./server.js";

export function analytes({ analytes: rows, found }) {
  function line(row, n) {
    let was;
    const bodyOf = (values) => {
      [was, row.name] = [row.name, values?.name ?? row.name]; // the next box may be saved at once
      return { change: "analyte", found, was, values };
    };
    const [name, time, ...more] = row.fields.map((field) =>
      box(field, `analyte.${n}`, bodyOf, () => (row.name = was)),
    );
    const remove = () => change({ ...bodyOf(null), label: `Remove ${row.name}` }, () => true);
    const own = row.fields.slice(2).filter(({ value }) => value);
    const about = own
      .map(({ label, value }) => `${label.replace("Its ", "")} ${value}`)
      .join(" · ");
    const cross = button("×", remove, "quiet", { ariaLabel: `Remove ${row.name}` });
    const summary = element("summary", about || "Channel, internal standard, own limits…");
    return element(
      ".analyte",
      element(".row", name, time, cross),
      element("details", { id: `analyte-${n}` }, summary, more.map(labelled)),
    );
  }
  return [rows.map(line), button("+ Add an analyte", () => nameAnalyte(), "quiet")];
}

/** A new analyte; or, if the peak that is given is one already, a new name for it. */
export async function nameAnalyte(peak, channel) {
  const { analytes: rows, found, channels } = await call("form");
  const isThere = (row) =>
    peak.start <= row.time && row.time <= peak.end && (!channels.length || row.channel === channel);
  const known = peak && rows.find(isThere);
  const input = (ariaLabel, value = "") => element("input", { ariaLabel, value });
  const name = input("Name", known?.name);
  const time = input("Time (min)", known?.time ?? peak?.time.toFixed(3));
  const others = rows.filter((row) => row !== known);
  const purposes = [
    [null, "an analyte"],
    ["", "the internal standard of all analytes"],
    ...others.map((row) => [row.name, `the internal standard of ${row.name}`]),
  ];
  let serves = null;
  const purpose = select("It is", purposes, serves, (chosen) => (serves = chosen));
  channel = channels.length ? (channel ?? rows[0]?.channel ?? channels[0]) : undefined;
  const options = [...new Set([...channels, channel])].map((one) => [one, one]);
  const where = channel && select("Channel", options, channel, (chosen) => (channel = chosen));
  const fault = element("p.fault");
  const boxes = [name, time, where, purpose].filter(Boolean).map(labelled);
  const content = element(".naming", boxes, fault);
  onKey(content, "Enter", () => content.closest("dialog").close("1"));
  name.select();
  while ((await ask(peak ? "Name this peak" : "Add an analyte", content, ["Cancel", "Save"])) > 0) {
    const values = { name: name.value.trim(), retention_time: time.value, channel };
    const body = { change: "analyte", label: `Name ${values.name}`, found, was: known?.name };
    try {
      return await change({ ...body, values, serves }, () => true);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      fill(fault, error.message);
    }
  }
}
