// Files: the folder's injections, overlaid, or one with its peaks and S/N.

import { nameAnalyte } from "./analytes.js";
import { Chromatogram, COLOURS } from "./chromatogram.js";
import { button, counted, element, empty, fill, remark, select, shape, table } from "./dom.js";
import { pickFiles } from "./dropping.js";
import { readingOptions } from "./form.js";
import { padded } from "./plot.js";
import { following, page } from "./server.js";

const HINT =
  "Drag to zoom; double-click to see all. Click a peak for its noise window, or to name it.";

export function files(choice) {
  const plot = new Chromatogram();
  const [count, list, title, below] = ["h2", ".list", ".row.title", ".below"].map((s) =>
    element(s),
  );
  const all = button(
    "Overlay all",
    () => choose(choice.files.length > 1 ? [] : readable()),
    "quiet",
  );
  const reading = readingOptions();
  const side = element("aside", element(".row.spread", count, all), list, reading.node);
  const next = element("a.button.primary", { href: "#Sheet" }, "Next: the sheet →");
  const naming = button("Name the peak…", () => nameAnalyte(marked, channelShown()), "", {
    title: "Make the peak that you clicked an analyte, or an internal standard",
  });
  const tools = element(".row", naming, button("Add files", pickFiles), next);
  const top = element(".row.spread", title, tools);
  const node = element(".files", side, element("section.card", top, plot.node, below));
  let [entries, peaks, marked, shown, tries] = [[], [], null, "", 0];
  choice.files ??= [];

  const readable = () => entries.filter((one) => !one.error).map((one) => one.path);
  const chosen = () => entries.filter((one) => choice.files.includes(one.path));
  const channelOf = (one) => Math.max(one.channels.indexOf(choice.channel), 0) + 1;
  const channelShown = () => chosen()[0].channels[channelOf(chosen()[0]) - 1];

  const askFiles = following("files", (answer) => {
    entries = answer;
    fill(count, counted(entries.length, "file"));
    fill(list, entries.map(row));
    choose(chosen().map((one) => one.path));
  });
  const askPeaks = following("peaks", showPeaks, (why) => fill(below, remark("fail", why)));

  function row({ path, name, sample, error, thumbnail }) {
    const others = () => choice.files.filter((one) => one !== path && readable().includes(one));
    const tick = element("input", { type: "checkbox", ariaLabel: `Overlay ${name}` });
    tick.disabled = Boolean(error);
    tick.onchange = () => choose(tick.checked ? [...others(), path] : others());
    const box = { viewBox: "0 -4 100 108", preserveAspectRatio: "none" };
    const picture = thumbnail && shape("svg", box, shape("polyline", { points: thumbnail }));
    const words = element("span", element("b", name), element("small", error ?? sample));
    const open = button([picture, words], () => choose([path]), "bare", { title: error ?? name });
    return element(`.entry.${error ? "unreadable" : ""}`, tick, open);
  }

  function choose(paths) {
    const first = readable()[0] ?? entries[0]?.path;
    choice.files = paths.length || !first ? paths : [first];
    const some = chosen();
    entries.forEach((one, n) => {
      const [line, place] = [list.children[n], some.indexOf(one)];
      line.firstChild.checked = place >= 0 && !one.error;
      line.ariaCurrent = String(place >= 0);
      line.lastChild.className = `bare ${some.length > 1 && place >= 0 ? `c${place % COLOURS}` : ""}`;
    });
    fill(all, some.length > 1 ? "Show one" : "Overlay all");
    plot.node.hidden = !some.length || Boolean(some[0].error);
    [peaks, marked, naming.disabled] = [[], null, true];
    fill(title, element("h2", some.length > 1 ? `${some.length} injections` : some[0]?.name));
    if (!some.length)
      fill(below, page.status.read && empty("No exports yet", "Drop them on this page."));
    else if (some[0].error)
      fill(below, empty("This file cannot be read", element("p", some[0].error)));
    else showTraces(some);
  }

  async function showTraces(some) {
    const channels = [...new Set(some.flatMap((one) => one.channels))];
    const options = channels.map((name) => [name, name]);
    const pick = (name) => ((choice.channel = name), update(page.status));
    if (channels.length > 1) title.append(select("Channel", options, choice.channel, pick));
    const sources = some.map((one) => ({ path: one.path, channel: channelOf(one) }));
    const isZoomed = plot.view !== plot.home && shown === choice.channel;
    if (!(await plot.load(sources))) return;
    [plot.home, shown] = [plot.whole, choice.channel];
    plot.look(isZoomed ? { x: plot.view.x, y: plot.fit(plot.view.x) } : plot.home);
    const wanted = channels.includes(choice.channel) ? choice.channel : channels[0];
    const lacking = some.filter((one) => !one.channels.includes(wanted)).length;
    const other = lacking && `Another channel is shown for ${counted(lacking, "file")}. `;
    const hint = element("p.note", other, "Click one file to see its peaks and S/N.");
    fill(below, some.length > 1 && hint);
    if (some.length === 1) askPeaks(sources[0], tries++);
  }

  function showPeaks(found) {
    if (choice.files.length !== 1 || choice.files[0] !== found.path) return;
    if (found.preparing) {
      fill(below, remark("plain", "Preparing for this computer. It takes a minute, only once."));
      return node.isConnected && askPeaks({ path: found.path, channel: found.channel }, tries++);
    }
    peaks = found.peaks;
    const flags = found.flags.map(([flag, meaning]) => `${flag}: ${meaning}`);
    const notes = [...found.notes, ...flags].map((text) => element("p.note", text));
    const rows = peaks.length ? table(found.table, zoomTo) : element("p", "No peak was found.");
    fill(below, element("p.note", `${found.about}. ${HINT}`), rows, notes);
    if (peaks.length === 1) mark(0);
    plot.render();
  }

  function mark(n) {
    marked = peaks[n];
    naming.disabled = !marked;
    below
      .querySelectorAll("tbody tr")
      .forEach((line, m) => line.classList.toggle("chosen", m === n));
    plot.render();
  }

  function zoomTo(n) {
    const { start, end, noise } = peaks[n];
    const x = padded([start, end, ...noise.flatMap(([times]) => times)], 0.15, 0.15);
    plot.look({ x, y: plot.fit([start, end]) });
    mark(n);
  }

  plot.click = ({ x }) => mark(peaks.findLastIndex(({ start, end }) => start <= x && x <= end));
  plot.marks = () => {
    const seen = peaks.filter(plot.isInView);
    const areas = seen.map((peak) => plot.peak(peak, peak === marked ? "selected" : "own"));
    return [areas, marked?.noise.map((band) => plot.band(band)), plot.names(seen)];
  };

  function update(status) {
    choice.channel ??= status.study?.channel;
    const version = status.read ?? status.some_read;
    if (version) askFiles({ channel: choice.channel }, version);
    reading.update(status);
  }
  return { node, update };
}
