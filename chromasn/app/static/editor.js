// One injection's chromatogram, and what the mouse can do to its peaks.

import { Chromatogram, interpolated } from "./chromatogram.js";
import { button, element, fill, shape } from "./dom.js";
import { noiseWindow } from "./noise.js";
import { PendingEdit } from "./pending.js";
import { draggable, ordered, padded } from "./plot.js";
import { page } from "./server.js";

const TOOLS = {
  Adjust:
    "Drag a limit or an end of the baseline. Drag elsewhere to zoom; double-click to go back.",
  "Add peak": "Drag from the peak's start to its end.",
  Split: "Click where the drop line belongs.",
};
const DIVISIONS = { Drop: "drop", Valley: "valley", Skim: "tangent-skim" };
const AROUND = 1.2; // of a peak's span, shown on each side
const NARROWEST = 6; // px between a peak's limits

export function editor() {
  const plot = new Chromatogram();
  const pending = new PendingEdit(() => (plot.render(), noise.plot.render()));
  const noise = noiseWindow(pending);
  const title = element(".row.title");
  let shown, selected, tool;

  const tools = Object.keys(TOOLS).map((name) => button(name, () => use(name)));
  const divide = ([label, type]) =>
    button(label, () => propose("events", label, { type, time: selected.time }), "", {
      title: "How the selected peak is parted from those that it touches",
    });
  const remove = () => propose("removed_peaks", "Remove the peak", { time: selected.time });
  const assign = button("Is the analyte", makeAnalyte, "", {
    title: "Take the selected peak for the analyte",
  });
  const views = { Peak: () => plot.home, Baseline: closeUp, "Whole run": () => plot.whole };
  const zooms = Object.entries(views).map(([name, view]) => button(name, () => plot.look(view())));
  const bar = element(
    ".row",
    element(".row.joined", tools),
    element(".row.joined", Object.entries(DIVISIONS).map(divide)),
    button("Remove", remove, "", { title: "The selected peak is no peak" }),
    assign,
  );
  const top = element(".row.spread", title, element(".row.joined", zooms));
  const node = element("section.card.editor", top, bar, plot.node, pending.node, noise.node);

  const inRun = (time) =>
    Math.max(plot.curves[0].whole[0], Math.min(time, plot.curves[0].whole[1]));
  const holding = (time) =>
    [...shown.others, shown.analyte].filter((p) => p.start <= time && time <= p.end);

  function use(name) {
    tool = name;
    tools.forEach((one) => (one.ariaPressed = String(one.textContent === name)));
    plot.node.classList.toggle("drawing", name !== "Adjust");
    plot.drag = name === "Add peak" ? addPeak : null;
    pending.hint(TOOLS[name]);
    plot.render();
  }

  function propose(kind, label, entry, { was, time = selected.time, isDone } = {}) {
    pending.propose({ kind, label, entry, was, time }, isDone);
  }

  function makeAnalyte() {
    const {
      start,
      end,
      baseline: [, levels],
    } = selected;
    const entry = {
      start,
      end,
      start_level: levels[0],
      end_level: levels.at(-1),
      analyte: shown.analyte.name,
    };
    propose("manual_peaks", `This is ${entry.analyte}`, entry, { was: [start, end] });
  }

  function addPeak(from, to, isDone) {
    const [start, end] = ordered(inRun(from.x), inRun(to.x));
    if (start < end)
      propose("manual_peaks", "Add a peak", { start, end }, { time: (start + end) / 2, isDone });
    if (isDone) use("Adjust");
  }

  /** The peak that has the handles: the one that is being drawn, else the selected one. */
  function inHand() {
    if (pending.edit?.kind !== "manual_peaks") return selected;
    const { start, end, start_level: left, end_level: right } = pending.edit.entry;
    const levels = [left, right].map((level, side) =>
      pending.isForAll || level === undefined ? plot.signalAt(side ? end : start) : level,
    );
    return { start, end, baseline: [[start, end], levels] };
  }

  /** `side` is 0 for the start. A limit slides along the baseline; an end of that goes anywhere. */
  function handles(side) {
    const peak = inHand();
    const [times, levels] = [
      [peak.start, peak.end],
      [peak.baseline[1][0], peak.baseline[1].at(-1)],
    ];
    const isDrawn = pending.edit?.kind === "manual_peaks";
    const was = isDrawn ? pending.edit.was : times;
    const analyte = isDrawn
      ? pending.edit.entry.analyte
      : selected === shown.analyte
        ? selected.name
        : null;
    const gap = (NARROWEST * (plot.view.x[1] - plot.view.x[0])) / plot.width;
    const redraw = (isFree) => (from, to, isDone) => {
      const wanted = inRun(times[side] + to.x - from.x);
      const time = side ? Math.max(wanted, times[0] + gap) : Math.min(wanted, times[1] - gap);
      const along = times[0] < time && time < times[1] ? peak.baseline : [times, levels];
      const level = isFree ? levels[side] + to.y - from.y : interpolated(...along, time);
      const [[start, end], [left, right]] = [times.with(side, time), levels.with(side, level)];
      const entry = { start, end, start_level: left, end_level: right, analyte };
      propose("manual_peaks", "Redraw the peak", entry, { was, time: (start + end) / 2, isDone });
    };
    const others = [...shown.others, shown.analyte].filter((other) => other !== selected);
    const neighbour =
      !isDrawn && others.find((other) => other[side ? "start" : "end"] === times[side]);
    const moveBorder = (_, to, isDone) => {
      const tops = ordered(selected.time, neighbour.time);
      const time = Math.max(tops[0] + gap, Math.min(to.x, tops[1] - gap));
      propose("splits", "Move the drop line", { time }, { was: tops, isDone });
    };
    const at =
      neighbour && pending.edit?.kind === "splits" && pending.edit.was?.includes(neighbour.time);
    const x = at ? pending.edit.entry.time : times[side];
    const name = side ? "end" : "start";
    const spot = {
      cx: plot.x(times[side]),
      cy: plot.y(levels[side]),
      r: 6.5,
      class: `knob ${name}`,
    };
    return [
      plot.line([x, x], plot.view.y, "edge"),
      draggable(
        plot.box([x - gap, x + gap], plot.view.y, `grip ${name}`),
        neighbour ? moveBorder : redraw(false),
      ),
      !at && draggable(shape("circle", spot), redraw(true)),
    ];
  }

  plot.marks = () => {
    const { analyte, automatic, others } = shown;
    const kind = pending.edit?.kind;
    assign.disabled = selected === analyte;
    const look = (peak) => (peak === selected ? "selected" : peak === analyte ? "own" : "");
    const drawn = kind === "manual_peaks" && inHand();
    const isClear = (peak) =>
      !drawn || (!peak.edited && (peak.time < drawn.start || peak.time > drawn.end));
    const saved = [...others, analyte].filter(
      (peak) => !drawn || peak !== selected || !pending.edit.was,
    );
    const peaks = (pending.peaks ?? saved).filter(plot.isInView).filter(isClear);
    const hasHandles =
      tool === "Adjust" && !pending.isSaved && (drawn || !kind || pending.edit.was);
    return [
      peaks.map((peak) => plot.peak(peak, peak.edited ? "drawn" : look(peak))),
      automatic && plot.peak(automatic, "automatic"),
      drawn && plot.peak(drawn, "drawn"),
      plot.names([...others, analyte].filter(plot.isInView)),
      hasHandles && [0, 1].map(handles),
    ];
  };

  plot.click = ({ x }) => {
    if (tool === "Split") {
      propose("splits", "Split the peak", { time: x }, { time: holding(x).at(-1)?.time ?? x });
      use("Adjust");
    } else if (!pending.edit) {
      const narrowest = holding(x).sort((a, b) => a.end - a.start - (b.end - b.start))[0];
      if (selected !== (selected = narrowest ?? shown.analyte)) plot.render();
    }
  };

  /** The feet of the selected peak, with the noise beside them. */
  function closeUp() {
    const { start, end, height, baseline } = selected;
    const x = padded([start, end], AROUND, AROUND);
    const beside = [
      [x[0], start],
      [end, x[1]],
    ].map((flank) => plot.fit(flank));
    const reach = Math.max(
      Math.abs(height) / 20,
      2 * Math.min(...beside.map(([low, high]) => high - low)),
    );
    const [low, high] = padded(baseline[1], 0, 0);
    return { x, y: [low - 0.6 * reach, high + 1.4 * reach] };
  }

  async function show(found) {
    const { start, end, baseline } = found.analyte;
    const identity = (one) => `${[one.run, one.file, one.look.number, one.standard]}`;
    const isSame = shown && identity(shown) === identity(found);
    const x = padded([start, end], AROUND, AROUND);
    const times = isSame ? plot.view.x : x;
    noise.show(found);
    if (!(await plot.load([{ run: found.run, file: found.file }], times))) return;
    // A large neighbour is cut off, so that it does not flatten the analyte.
    const [low, high] = padded([...plot.fit([start, end]), ...baseline[1]], 0.5, 0.5);
    const seen = plot.fit(x).map((level) => Math.max(low, Math.min(level, high)));
    plot.home = { x, y: padded([...seen, ...baseline[1]], 0.02, 0.02) };
    [shown, selected] = [found, found.analyte];
    if (!isSame || pending.isSaved || !pending.edit) pending.reset(found);
    const key = found.automatic && element("small.key", "automatic");
    fill(title, element("h2", found.file), element("small", found.about), key);
    plot.look(isSame ? plot.view : plot.home);
  }

  const discard = () => (pending.discard(), use("Adjust"));

  function onKey({ key }) {
    if (key === "Escape") discard();
    else if (key === "Delete" && selected) remove();
    else return false;
    return true;
  }

  const isEditing = () => Boolean(pending.edit) && !pending.isSaved;
  page.isEditing = isEditing;
  use("Adjust");
  return { node, show, onKey, isEditing, discard };
}
