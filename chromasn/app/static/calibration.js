// The calibration's plot. A click on a point opens its chromatogram.

import { button, element, fill, shape } from "./dom.js";
import { padded, Plot } from "./plot.js";

const LOW_LEVELS = 5;

export function calibration(open) {
  const plot = new Plot();
  const note = element("p.note");
  const VIEWS = {
    All: () => viewOf(chart.points),
    "Low end": () => viewOf(lowEnd()),
    Errors: () => ({
      x: padded(readBack().map(across), 0.06, 0.06),
      y: padded([-1, 1, ...readBack().map((one) => one.error)], 0.1, 0.1),
    }),
  };
  const buttons = Object.keys(VIEWS).map((name) => button(name, () => use(name)));
  const views = element(".row.joined", buttons);
  const top = element(".row.spread", element("h2", "Calibration"), views);
  let [chart, shown, view] = [null, null, "All"];

  // Levels are mostly a dilution series, so their errors stand on a logarithmic axis.
  const readBack = () => chart.points.filter((one) => one.error !== null);
  const across = (one) => Math.log10(one.amount);

  function use(name, zoom) {
    view = name;
    const isErrors = view === "Errors";
    buttons.forEach((one) => (one.ariaPressed = String(one.textContent === view)));
    plot.labels = chart.labels.with(1, isErrors ? "Error read back (%)" : chart.labels[1]);
    plot.isLogarithmic = isErrors;
    plot.home = VIEWS[view]();
    plot.look(zoom ?? plot.home);
  }

  const viewOf = (points) => ({
    x: padded([0, ...points.map((one) => one.amount)], 0.04, 0.05),
    y: padded([0, ...points.map((one) => one.response)], 0.08, 0.08),
  });

  function lowEnd() {
    const levels = [...new Set(chart.points.map((one) => one.amount))].sort((a, b) => a - b);
    const most = levels[Math.min(LOW_LEVELS, Math.ceil(levels.length / 2) + 1) - 1] ?? levels[0];
    return chart.points.filter((one) => one.amount <= most);
  }

  function line({ amount, response, half }) {
    const edge = (side) => response.map((value, n) => value + side * (half[n] ?? 0));
    const around = [
      [...amount, ...[...amount].reverse()],
      [...edge(1), ...edge(-1).reverse()],
    ];
    return [plot.line(...around, "prediction", "polygon"), plot.line(amount, response, "fit")];
  }

  const limit = ([name, amount], n) => [
    plot.line([amount, amount], plot.view.y, "limit"),
    shape("text", { x: plot.x(amount) + 4, y: 26 - 14 * n, class: "limit" }, name),
  ];

  function point({ excluded, label, run }, x, y) {
    const place = { cx: plot.x(x), cy: plot.y(y), r: 4.5 };
    const look = { class: excluded ? "point excluded" : "point" };
    return Object.assign(shape("circle", { ...place, ...look }, shape("title", {}, label)), {
      run,
    });
  }

  const curve = () => [
    chart.line && line(chart.line),
    chart.limits.map(limit),
    chart.points.map((one) => point(one, one.amount, one.response)),
  ];
  const errors = () => [
    plot.line(plot.view.x, [0, 0], "fit"),
    readBack().map((one) => point(one, across(one), one.error)),
  ];
  plot.draw = () => (view === "Errors" ? errors() : curve());
  plot.click = (_, { run }) => run === undefined || open(run);

  function show(given, name) {
    const isZoomed = name === shown && plot.view !== plot.home;
    [chart, shown] = [given, name];
    use(view, isZoomed ? plot.view : null);
    const drift = chart.before_drift && "The points are not corrected for drift. ";
    fill(
      note,
      chart.equation && `${chart.equation}. `,
      drift,
      "Click a point to see its chromatogram.",
    );
  }
  return { node: element("section.card", top, plot.node, note), show };
}
