// A plot of traces, with their peaks and noise. A long trace is fetched anew for each view.

import { shape } from "./dom.js";
import { padded, Plot } from "./plot.js";
import { call } from "./server.js";

export const COLOURS = 8; // in plot.css
const SETTLING = 80; // ms after the last zoom
const LABEL_ROOM = 44; // px

export class Chromatogram extends Plot {
  curves = [];
  marks = () => [];
  #sources = [];
  #whole = [];
  #timer;

  constructor() {
    super();
    this.zoomByWheel();
  }

  /** Resolves to false if other traces were asked for meanwhile. */
  async load(sources, times) {
    this.#sources = sources;
    const whole = await call("curves", { sources });
    const isClose = times && whole.some((curve) => curve.thinned);
    const close = isClose ? await call("curves", { sources, times }) : whole;
    if (sources !== this.#sources) return false;
    [this.#whole, this.curves] = [whole, whole.map((curve, n) => joined(curve, close[n]))];
    const units = new Set(whole.map((curve) => curve.unit).filter(Boolean));
    this.labels = [`Time (${whole[0]?.time_unit})`, [...units].join(", ") || "Signal"];
    return true;
  }

  get whole() {
    const x = padded(
      this.#whole.flatMap((curve) => curve.whole),
      0,
      0,
    );
    return { x, y: this.fit(x) };
  }

  fit([from, to]) {
    return padded(this.curves.flatMap((curve) => between(curve, from, to).signal));
  }

  look(view) {
    super.look(view);
    clearTimeout(this.#timer);
    if (view && this.#whole.some((curve) => curve.thinned)) {
      this.#timer = setTimeout(() => this.#sharpen(view), SETTLING);
    }
  }

  async #sharpen(view) {
    const whole = this.#whole;
    const close = await call("curves", { sources: this.#sources, times: view.x });
    if (view !== this.view || whole !== this.#whole) return;
    this.curves = whole.map((curve, n) => joined(curve, close[n]));
    this.render();
  }

  draw = () => {
    const lines = this.curves.map((curve, n) => {
      const { time, signal } = between(curve, ...this.view.x, 1);
      return this.line(time, signal, `trace ${this.curves.length > 1 ? `c${n % COLOURS}` : ""}`);
    });
    return [lines, this.marks()];
  };

  signalAt(time) {
    return interpolated(this.curves[0].time, this.curves[0].signal, time);
  }

  isInView = ({ start, end }) => end > this.view.x[0] && start < this.view.x[1];

  /** Its area, baseline and limits. */
  peak({ start, end, baseline: [times, levels] }, look = "") {
    const { time, signal } = between(this.curves[0], start, end);
    const top = [this.signalAt(start), ...signal, this.signalAt(end)];
    const back = (values) => [...values].reverse();
    const outline = [
      [start, ...time, end, ...back(times)],
      [...top, ...back(levels)],
    ];
    const base = [
      [start, ...times, end],
      [top[0], ...levels, top.at(-1)],
    ];
    const parts = [this.line(...outline, "area", "polygon"), this.line(...base, "baseline")];
    return shape("g", { class: `peak ${look}` }, parts);
  }

  /** Of as many peaks as there is room for: the named ones, then the highest. */
  names(peaks) {
    const rank = (a, b) => Boolean(b.name) - Boolean(a.name) || b.height - a.height;
    const taken = [];
    return [...peaks].sort(rank).map(({ time, name, height, detected }) => {
      const top = detected === false ? 0 : this.y(this.signalAt(time));
      const [x, y] = [this.x(time), Math.max(top + (height < 0 ? 16 : -8), 12)];
      if (taken.some((other) => Math.abs(other - x) < LABEL_ROOM)) return null;
      taken.push(x);
      return shape("text", { x, y, class: "name" }, name || time.toFixed(2));
    });
  }

  band([time, low, high]) {
    const levels = [low[0], low[1], high[1], high[0]];
    return this.line([time[0], time[1], time[1], time[0]], levels, "noise", "polygon");
  }
}

/** The number of values below this one. */
function rankIn(values, value) {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function interpolated(xs, ys, x) {
  const n = Math.min(Math.max(rankIn(xs, x), 1), xs.length - 1);
  return ys[n - 1] + ((ys[n] - ys[n - 1]) * (x - xs[n - 1])) / (xs[n] - xs[n - 1] || 1);
}

function between({ time, signal }, from, to, beyond = 0) {
  const ends = [Math.max(rankIn(time, from) - beyond, 0), rankIn(time, to) + beyond];
  return { time: time.slice(...ends), signal: signal.slice(...ends) };
}

/** The outline of a whole trace, with one stretch of it in detail. */
function joined(whole, close) {
  if (close === whole || !close.time.length) return whole;
  const [from, to] = [close.time[0], close.time.at(-1)].map((time) => rankIn(whole.time, time));
  const pieces = (key) => whole[key].slice(0, from).concat(close[key], whole[key].slice(to + 1));
  return { ...whole, time: pieces("time"), signal: pieces("signal") };
}
