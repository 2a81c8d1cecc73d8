// The window in which an injection's noise is measured. It can be moved, or drawn anew.

import { Chromatogram } from "./chromatogram.js";
import { element, fill } from "./dom.js";
import { draggable, ordered, padded } from "./plot.js";

const AROUND = 1; // of the window's span, shown on each side
const GRIP = 6; // px

export function noiseWindow(pending) {
  const [plot, title] = [new Chromatogram(), element("p.note")];
  let shown;

  function propose(times, isDone) {
    const [first, last] = plot.curves[0].whole;
    const [start, end] = ordered(...times).map((time) => Math.max(first, Math.min(time, last)));
    const entry = { start, end, analyte: shown.analyte.name };
    if (start < end)
      pending.propose({ kind: "noise_windows", label: "Noise window", entry }, isDone);
  }

  function handles(times) {
    const gap = (GRIP * (plot.view.x[1] - plot.view.x[0])) / plot.width;
    const move = (from, to, isDone) =>
      propose(
        times.map((time) => time + to.x - from.x),
        isDone,
      );
    const grip = (time, side) =>
      draggable(plot.box([time - gap, time + gap], plot.view.y, "grip"), (_, to, isDone) =>
        propose(times.with(side, to.x), isDone),
      );
    return [draggable(plot.box(times, plot.view.y, "window"), move), times.map(grip)];
  }

  plot.drag = (from, to, isDone) => propose([from.x, to.x], isDone);
  plot.marks = () => {
    const { kind, entry } = pending.edit ?? {};
    if (kind === "noise_windows") return handles([entry.start, entry.end]);
    return shown.noise.bands.map((band) => [plot.band(band), handles(band[0])]);
  };

  async function show(found) {
    const { source, bands, title: text } = found.noise;
    const times = bands.flatMap(([ends]) => ends);
    const { start, end } = found.analyte;
    const x = times.length ? padded(times, AROUND, AROUND) : padded([start, end], 5, 5);
    if (!(await plot.load([source], x))) return;
    const levels = bands.flatMap(([, low, high]) => [...low, ...high]);
    shown = found;
    const within = x.map((time) => Math.max(plot.whole.x[0], Math.min(time, plot.whole.x[1])));
    plot.home = { x: within, y: levels.length ? padded(levels, 0.6, 0.6) : plot.fit(x) };
    plot.look(plot.home);
    fill(title, element("b", text), " Drag the window, or draw a new one.");
  }
  return { node: element(".noise", title, plot.node), plot, show };
}
