// The window in which an injection's noise is measured. It can be moved and stretched.

import { Chromatogram } from "./chromatogram.js";
import { element, fill } from "./dom.js";
import { draggable, ordered, padded } from "./plot.js";

const AROUND = 1; // of the window's span, shown on each side
const GRIP = 6; // px

export function noiseWindow(pending) {
  const [plot, title] = [new Chromatogram(), element("p.note")];
  let shown;

  function span() {
    if (pending.edit?.kind === "noise_windows") return [pending.edit.entry.start, pending.edit.entry.end];
    const stretches = shown.noise.bands.map(([times]) => times);
    if (!stretches.length) return null;
    return [stretches[0][0], stretches.at(-1)[1]];
  }

  function propose(times, isDone) {
    const [first, last] = plot.curves[0].whole;
    const [start, end] = ordered(...times).map((time) => Math.max(first, Math.min(time, last)));
    const entry = { start, end, analyte: shown.analyte.name };
    if (start < end) pending.propose({ kind: "noise_windows", label: "Noise window", entry }, isDone);
  }

  plot.marks = () => {
    const times = span();
    plot.drag = times ? null : (from, to, isDone) => propose([from.x, to.x], isDone);
    if (!times) return [];
    const gap = (GRIP * (plot.view.x[1] - plot.view.x[0])) / plot.width;
    const move = (from, to, isDone) => propose(times.map((time) => time + to.x - from.x), isDone);
    const grip = (time, side) =>
      draggable(plot.box([time - gap, time + gap], plot.view.y, "grip"), (_, to, isDone) =>
        propose(times.with(side, to.x), isDone),
      );
    const bands = pending.edit?.kind === "noise_windows" ? [] : shown.noise.bands;
    const window = draggable(plot.box(times, plot.view.y, "window"), move);
    return [bands.map((band) => plot.band(band)), window, times.map(grip)];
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
    fill(title, element("b", text), times.length ? " Drag the window to move it." : " Drag to set one.");
  }
  return { node: element(".noise", title, plot.node), plot, show };
}
