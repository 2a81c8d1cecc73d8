// A pair of axes that can be zoomed, and whose parts can be dragged.

import { element, fill, shape } from "./dom.js";

const MARGIN = { left: 70, right: 14, top: 10, bottom: 36 };
const STILL = 4; // px that a click may move
const FLAT = 14; // px of height below which a zoom is of the x axis alone
const FAR = 1e5; // px; browsers draw wrongly beyond this

export const ordered = (one, other) => (one < other ? [one, other] : [other, one]);

export function padded(values, below = 0.08, above = 0.12) {
  const low = values.reduce((least, value) => Math.min(least, value), Infinity);
  const high = values.reduce((most, value) => Math.max(most, value), -Infinity);
  if (!values.length) return [0, 1];
  const reach = high - low || Math.abs(high) || 1;
  return [low - below * reach, high + above * reach];
}

/** `drag(from, to, isDone)` gets points of the data. */
export const draggable = (node, drag) => Object.assign(node, { drag });

export class Plot {
  labels = ["", ""];
  home = null; // the view to which a double click returns
  view = null; // {x: [from, to], y: [from, to]}
  isLogarithmic = false; // if so, x is the logarithm of what its axis shows
  drag = null; // in place of zooming
  draw = () => [];
  click = () => {};

  constructor() {
    this.svg = shape("svg", {});
    this.node = element(".plot", this.svg);
    this.svg.onpointerdown = (event) => event.button < 2 && this.view && this.#follow(event);
    this.svg.ondblclick = () => this.home && this.look(this.home);
    new ResizeObserver(() => this.render()).observe(this.node);
  }

  look(view) {
    this.view = view;
    this.render();
  }

  /** The y range that suits these x. */
  fit() {
    return this.view.y;
  }

  x = (value) => this.width * share(value, this.view.x);
  y = (value) => this.height * (1 - share(value, this.view.y));

  at(event) {
    const box = this.svg.getBoundingClientRect();
    const across = (event.clientX - box.left - MARGIN.left) / this.width;
    const up = 1 - (event.clientY - box.top - MARGIN.top) / this.height;
    return { x: along(across, this.view.x), y: along(up, this.view.y) };
  }

  line(xs, ys, look, tag = "polyline") {
    const near = (px) => Math.max(-FAR, Math.min(px, FAR)).toFixed(1);
    const points = xs.map((x, n) => `${near(this.x(x))},${near(this.y(ys[n]))}`);
    return shape(tag, { points: points.join(" "), class: look });
  }

  box([left, right], [low, high], look) {
    return this.line([left, right, right, left], [low, low, high, high], look, "polygon");
  }

  render(...above) {
    const width = (this.width = this.node.clientWidth - MARGIN.left - MARGIN.right);
    const height = (this.height = this.node.clientHeight - MARGIN.top - MARGIN.bottom);
    if (!this.view || width <= 0 || height <= 0) return fill(this.svg);
    const upright = { transform: `translate(${12 - MARGIN.left} ${height / 2}) rotate(-90)` };
    const axes = [
      (this.isLogarithmic ? logarithmicTicks : ticks)(this.view.x, width / 90).map(
        ([value, text]) => [
          this.line([value, value], this.view.y, "rule"),
          shape("text", { x: this.x(value), y: height + 15 }, text),
        ],
      ),
      ticks(this.view.y, height / 45).map(([value, text]) => [
        this.line(this.view.x, [value, value], "rule"),
        shape("text", { x: -6, y: this.y(value) + 4, class: "left" }, text),
      ]),
      shape("text", { x: width / 2, y: height + 31 }, this.labels[0]),
      shape("text", upright, this.labels[1]),
    ];
    const inside = shape("svg", { width, height, class: "inside" }, this.draw(), above);
    const transform = `translate(${MARGIN.left} ${MARGIN.top})`;
    fill(this.svg, shape("g", { transform }, shape("g", { class: "axes" }, axes), inside));
  }

  /** The wheel zooms x around the pointer, and with Shift, y. */
  zoomByWheel() {
    this.svg.onwheel = (event) => {
      if (!this.view) return;
      event.preventDefault();
      const [axis, turn] = [event.shiftKey ? "y" : "x", event.deltaY || event.deltaX];
      const [middle, factor] = [this.at(event)[axis], 1.002 ** Math.max(-200, Math.min(turn, 200))];
      const range = this.view[axis].map((end) => middle + (end - middle) * factor);
      if (isWide(range)) this.look({ ...this.view, [axis]: range });
    };
  }

  #follow(down) {
    const [from, target] = [this.at(down), down.target];
    const pan = (down.shiftKey || down.button === 1) && this.#pan;
    const drag = pan || target.drag || this.drag || this.#zoom;
    let hasMoved = false;
    const end = () => (this.svg.onpointermove = this.svg.onpointerup = null);
    this.svg.setPointerCapture(down.pointerId);
    this.svg.onpointercancel = end;
    this.svg.onpointermove = (event) => {
      hasMoved ||= Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY) > STILL;
      if (hasMoved) drag(from, this.at(event), false);
    };
    this.svg.onpointerup = (event) => {
      end();
      if (hasMoved) drag(from, this.at(event), true);
      else this.click(from, target);
    };
  }

  #pan = (from, to) => {
    const moved = (axis) => this.view[axis].map((end) => end + from[axis] - to[axis]);
    this.look({ x: moved("x"), y: moved("y") });
  };

  #zoom = (from, to, isDone) => {
    const [x, y] = [ordered(from.x, to.x), ordered(from.y, to.y)];
    const isFlat = Math.abs(this.y(from.y) - this.y(to.y)) < FLAT;
    if (!isDone) this.render(this.box(x, isFlat ? this.view.y : y, "zooming"));
    else if (!isWide(x) || this.x(x[1]) - this.x(x[0]) < STILL) this.render();
    else this.look({ x, y: isFlat || !isWide(y) ? this.fit(x) : y });
  };
}

const share = (value, [from, to]) => (value - from) / (to - from);
const along = (part, [from, to]) => from + part * (to - from);
const isWide = ([from, to]) => to - from > 1e-9 * Math.abs(to);

function logarithmicTicks([from, to], wanted) {
  const factors = 3 * (to - from) > 2 * wanted ? [1] : [1, 2, 5];
  const decades = Array.from({ length: Math.ceil(to - from) + 1 }, (_, n) => Math.floor(from) + n);
  return decades
    .flatMap((decade) => factors.map((factor) => Number(`${factor}e${decade}`)))
    .map((value) => [Math.log10(value), String(value)])
    .filter(([place]) => from <= place && place <= to);
}

/** About so many round values, each with its text. */
function ticks([from, to], wanted) {
  const rough = (to - from) / Math.max(wanted, 3);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => 1.3 * factor * decade >= rough) ?? 10);
  const first = Math.ceil(from / step);
  const places = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, n) => {
    const value = (first + n) * step;
    const isLong = value && (step >= 1e5 || step < 1e-5);
    const short = () => Number(value.toPrecision(12)).toExponential().replace("+", "");
    return [value, (isLong ? short() : value.toFixed(value ? places : 0)).replace("-", "−")];
  });
}
