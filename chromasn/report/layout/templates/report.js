// Draws each chromatogram when it scrolls into view, and lets it be zoomed. page_data.py writes the data.

const LEFT = 56, RIGHT = 8, TOP = 22, BOTTOM = 22; // margins in pixels
const TIME_SPACING = 55, SIGNAL_SPACING = 28; // the least distance between ticks
const DIGIT = 7; // its width; a long label widens the left margin
const LEAST_DRAG = 6;
const INK = "#1f2933", GREY = "#8793a0";

async function unpack([first, resolution, text]) {
  const binary = atob(text), bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate"));
  const planes = new Uint8Array(await new Response(stream).arrayBuffer()), length = planes.length / 4;
  let level = 0;
  return Float64Array.from({ length }, (_, i) => {
    const bits = planes[i] | (planes[i + length] << 8) | (planes[i + 2 * length] << 16) | (planes[i + 3 * length] << 24);
    return first + resolution * (level += (bits >>> 1) ^ -(bits & 1));
  });
}

function add(parent, tag, attributes, text) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text) element.textContent = text;
  return parent.appendChild(element);
}

// Round values, in steps of 1, 2 or 5 times a power of ten.
function ticks(low, high, most) {
  const least = (high - low) / Math.max(most, 2), power = 10 ** Math.floor(Math.log10(least));
  const step = power * [1, 2, 5, 10].find((factor) => power * factor >= least);
  const first = Math.ceil(low / step), length = Math.floor(high / step) - first + 1;
  return Array.from({ length }, (_, count) => Number(((first + count) * step).toPrecision(12)));
}

// A curve's points between two times, and one beyond each.
function between({ time, signal, offset }, start, end) {
  const first = Math.max(time.findIndex((t) => t >= start) - 1, 0), points = [];
  for (let i = first; i < time.length; i++) {
    points.push([time[i], signal[i] - offset]);
    if (time[i] > end) break;
  }
  return points;
}

class Chart {
  constructor(box, { curves, marks, view, units }) {
    const within = (low, high) => (billionths) => low + (billionths / 1e9) * (high - low);
    const time = within(view[0], view[1]), signal = within(view[2], view[3]);
    marks = marks.map(([x, y, ...style]) => [x.map(time), y.map(signal), ...style]);
    Object.assign(this, { box, curves, marks, view, units, home: view });
    this.svg = add(box, "svg", { role: "img", "aria-label": box.nextElementSibling.textContent });
    this.svg.addEventListener("pointerdown", (event) => this.drag(event));
    this.svg.addEventListener("dblclick", () => this.show(this.home));
    this.addButtons({
      "+": () => this.zoom(0.5),
      "−": () => this.zoom(2),
      Reset: () => this.show(this.home),
      Enlarge: () => box.parentElement.classList.toggle("large"),
    });
    this.draw();
    new ResizeObserver(() => this.draw()).observe(box);
  }

  addButtons(actions) {
    const tools = Object.assign(document.createElement("div"), { className: "tools" });
    for (const [textContent, onclick] of Object.entries(actions)) {
      tools.append(Object.assign(document.createElement("button"), { textContent, onclick }));
    }
    this.box.append(tools);
  }

  x(time) {
    const [start, end] = this.view;
    return this.left + ((time - start) / (end - start)) * (this.right - this.left);
  }

  y(signal) {
    const [, , low, high] = this.view;
    return this.bottom - ((signal - low) / (high - low)) * (this.bottom - TOP);
  }

  path(points) {
    return points.map(([t, s]) => `${this.x(t).toFixed(1)},${this.y(s).toFixed(1)}`).join(" ");
  }

  draw() {
    const width = this.box.clientWidth, height = this.box.clientHeight;
    if (!width) return;
    [this.right, this.bottom] = [width - RIGHT, height - BOTTOM];
    this.signals = ticks(...this.view.slice(2), (this.bottom - TOP) / SIGNAL_SPACING);
    this.left = Math.max(LEFT, ...this.signals.map((signal) => DIGIT * (`${signal}`.length + 1)));
    this.svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    this.svg.replaceChildren();
    const frame = { x: this.left, y: TOP, width: this.right - this.left, height: this.bottom - TOP };
    const viewBox = Object.values(frame).join(" ");
    const plot = add(this.svg, "svg", { ...frame, viewBox, fill: "none", "stroke-linejoin": "round" });
    for (const curve of this.curves) {
      const points = this.path(between(curve, ...this.view));
      add(plot, "polyline", { class: "curve", points, stroke: curve.colour });
    }
    for (const mark of this.marks) this.drawMark(plot, ...mark);
    add(this.svg, "rect", { ...frame, fill: "none", stroke: GREY });
    this.drawAxes();
  }

  drawMark(plot, time, signal, stroke, shape, label) {
    const points = time.map((t, i) => [t, signal[i]]), [t, s] = points.at(-1);
    const shade = { fill: stroke, "fill-opacity": 0.16 };
    if (shape === "polygon") {
      add(plot, "polygon", { points: this.path(points), ...shade, stroke, "stroke-width": 0.6 });
    } else {
      add(plot, "polyline", { class: shape, points: this.path(points), stroke, "stroke-width": 1.5 });
    }
    if (shape === "baseline") {
      const above = between(this.curves[0], time[0], t).slice(1, -1).reverse();
      add(plot, "polygon", { points: this.path([...points, ...above]), ...shade });
    }
    if (label) add(plot, "text", { x: this.x(t) + 4, y: this.y(s) - 3, fill: stroke }, label);
  }

  drawAxes() {
    const [start, end] = this.view, below = this.bottom + 16;
    const write = (text, x, y, anchor, name) =>
      add(this.svg, "text", { x, y, fill: INK, "text-anchor": anchor, class: name }, `${text}`);
    for (const time of ticks(start, end, (this.right - this.left) / TIME_SPACING)) {
      add(this.svg, "path", { d: `M${this.x(time)} ${this.bottom}v4`, stroke: GREY });
      write(time, this.x(time), below, "middle", "time");
    }
    for (const signal of this.signals) {
      add(this.svg, "path", { d: `M${this.left} ${this.y(signal)}h-4`, stroke: GREY });
      write(signal, this.left - 6, this.y(signal) + 4, "end", "signal");
    }
    write(this.units[0], this.left - 22, below, "end", "unit");
    write(this.units[1], this.left, TOP - 6, "start", "unit");
  }

  show(view) {
    const resolves = (low, high) => high - low > 1e-10 * Math.max(Math.abs(low), Math.abs(high));
    if (resolves(view[0], view[1]) && resolves(view[2], view[3])) this.view = view;
    this.draw();
  }

  // Show these times, with the signal scaled to fit.
  showTimes(start, end) {
    let low = Infinity, high = -Infinity;
    for (const [, signal] of this.curves.flatMap((curve) => between(curve, start, end))) {
      [low, high] = [Math.min(low, signal), Math.max(high, signal)];
    }
    const margin = 0.1 * (high - low);
    this.show([start, end, ...(margin ? [low - margin, high + margin] : this.view.slice(2))]);
  }

  zoom(factor) {
    const [start, end] = this.view, middle = (start + end) / 2, half = (factor * (end - start)) / 2;
    const { time } = this.curves[0];
    this.showTimes(Math.max(middle - half, time[0]), Math.min(middle + half, time.at(-1)));
  }

  // A dragged box becomes the view. A level drag picks the times alone.
  drag(down) {
    if (down.button) return;
    const corner = this.svg.getBoundingClientRect();
    const within = (value, low, high) => Math.min(Math.max(value, low), high);
    const sides = (event) => [
      [down, event].map((e) => within(e.clientX - corner.x, this.left, this.right)).sort((a, b) => a - b),
      [down, event].map((e) => within(e.clientY - corner.y, TOP, this.bottom)).sort((a, b) => a - b),
    ].flat();
    const isLevel = (top, bottom) => bottom - top < 3 * LEAST_DRAG;
    const outline = add(this.svg, "path", { fill: GREY, "fill-opacity": 0.3, "pointer-events": "none" });
    this.svg.setPointerCapture(down.pointerId);
    this.svg.onpointermove = (event) => {
      let [left, right, top, bottom] = sides(event);
      if (isLevel(top, bottom)) [top, bottom] = [TOP, this.bottom];
      outline.setAttribute("d", `M${left} ${top}H${right}V${bottom}H${left}z`);
    };
    this.svg.onpointerup = this.svg.onpointercancel = (event) => {
      this.svg.onpointermove = this.svg.onpointerup = this.svg.onpointercancel = null;
      outline.remove();
      const [left, right, top, bottom] = sides(event), [start, end, low, high] = this.view;
      if (event.type === "pointercancel" || right - left < LEAST_DRAG) return;
      const time = (x) => start + ((x - this.left) / (this.right - this.left)) * (end - start);
      const signal = (y) => low + ((this.bottom - y) / (this.bottom - TOP)) * (high - low);
      if (isLevel(top, bottom)) this.showTimes(time(left), time(right));
      else this.show([time(left), time(right), signal(bottom), signal(top)]);
    };
  }
}

for (const button of document.querySelectorAll("button.copy")) {
  button.onclick = async () => {
    const paragraph = button.parentElement.nextElementSibling;
    getSelection().selectAllChildren(paragraph);
    try {
      await navigator.clipboard.writeText(paragraph.textContent);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Press Ctrl+C";
    }
  };
}

const chapters = document.querySelectorAll("nav div");
for (const chosen of chapters) {
  chosen.onclick = () => chapters.forEach((chapter) => chapter.classList.toggle("open", chapter === chosen));
}

const data = JSON.parse(document.getElementById("drawing-data").textContent);
const waiting = new Map([...document.querySelectorAll(".chart")].map((box, i) => [box, data.charts[i]]));
const unpacked = [];

async function curve([number, colour, offset]) {
  const [time, signal] = await (unpacked[number] ??= Promise.all(data.traces[number].map(unpack)));
  return { time, signal, colour, offset };
}

async function open(box) {
  const chart = waiting.get(box);
  if (waiting.delete(box)) new Chart(box, { ...chart, curves: await Promise.all(chart.curves.map(curve)) });
}

const watcher = new IntersectionObserver(
  (entries) => entries.filter((entry) => entry.isIntersecting).forEach((entry) => open(entry.target)),
  { rootMargin: "600px" },
);
for (const box of waiting.keys()) watcher.observe(box);

// A browser does not wait before it prints, so by then every trace must have been unpacked.
addEventListener("beforeprint", () => {
  for (const picture of document.images) picture.loading = "eager";
  [...waiting.keys()].forEach(open);
});
for (const number of data.traces.keys()) await curve([number]);
