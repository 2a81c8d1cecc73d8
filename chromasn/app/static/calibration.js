// The calibration's plot. A click on a point opens its chromatogram.

import { button, element, fill, shape } from "./dom.js";
import { padded, Plot } from "./plot.js";

const LOW_LEVELS = 5;

export function calibration(open) {
  const plot = new Plot();
  const note = element("p.note");
  const views = element(
    ".row.joined",
    button("All", () => plot.look(plot.home)),
    button("Low end", () => plot.look(viewOf(lowEnd()))),
  );
  const top = element(".row.spread", element("h2", "Calibration"), views);
  let chart, shown;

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

  function point({ amount, response, excluded, label, run }) {
    const place = { cx: plot.x(amount), cy: plot.y(response), r: 4.5 };
    const look = { class: excluded ? "point excluded" : "point" };
    return Object.assign(shape("circle", { ...place, ...look }, shape("title", {}, label)), {
      run,
    });
  }

  plot.draw = () => [
    chart.line && line(chart.line),
    chart.limits.map(limit),
    chart.points.map(point),
  ];
  plot.click = (_, { run }) => run === undefined || open(run);

  function show(given, name) {
    const isZoomed = name === shown && plot.view !== plot.home;
    [chart, shown] = [given, name];
    plot.labels = chart.labels;
    plot.home = viewOf(chart.points);
    plot.look(isZoomed ? plot.view : plot.home);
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
