// Review: the injections that need a look, and one of them with its figures and edits.

import { removable, showAbsence } from "./absence.js";
import { ask, button, element, fill, keep, notify, onKey, remark, table } from "./dom.js";
import { editor } from "./editor.js";
import { UNSETTLED } from "./pending.js";
import { analyteChoice } from "./results.js";
import { change, following, page } from "./server.js";

export function review(choice) {
  const [head, list, facts, actions] = [".row", ".list", ".facts.figures", ".actions"].map((s) =>
    element(s),
  );
  const [chart, node] = [editor(), element(".screen")];
  const keys = element(
    "p.note",
    element("kbd", "↓"),
    " next  ",
    element("kbd", "↑"),
    " back  ",
    element("kbd", "A"),
    " accept",
  );
  const parts = element(
    ".review",
    element("aside", head, list, keys),
    chart.node,
    element("aside", facts, actions),
  );
  let [queue, shown, standard] = [[], null, false];

  const redraw = () => update(page.status);
  const place = () =>
    queue.findIndex((one) => one.analyte === choice.analyte && one.run === choice.run);
  const askInjection = following("injection", showInjection, showFault);
  const askQueue = following("queue", showQueue, showFault);

  /** The figures of another injection, or of before, must not stay in its place. */
  function showFault(why) {
    shown = null;
    giveUpEdit();
    chart.node.classList.add("absent");
    fill(facts, remark("fail", why));
    fill(actions);
  }

  function giveUpEdit() {
    if (!chart.isEditing()) return;
    chart.discard();
    notify("The edit that you had begun was not saved.", "plain");
  }

  function chooseAnalyte(n) {
    if (isUnsettled()) head.key = undefined;
    else choice.analyte = n;
    redraw();
  }

  function showQueue(answer) {
    queue = answer;
    const heading = (one, n) =>
      (!n || !one.why !== !queue[n - 1].why) &&
      element("h3", one.why ? "Needs a look" : n ? "The rest" : "None needs a look");
    fill(
      list,
      queue.map((one, n) => [heading(one, n), entry(one)]),
    );
    const own = queue.filter((one) => one.analyte === choice.analyte);
    const first = choice.run === undefined ? queue.find((one) => one.why && !one.accepted) : null;
    const sameFile = own.find((one) => one.file === shown?.file); // in another channel
    open(queue[place()] ?? first ?? sameFile ?? own.find((one) => one.detected) ?? own[0]);
  }

  function entry(one) {
    const states = [one.excluded && "excluded", one.edited && "edited"].filter(Boolean);
    const several = page.status.study?.analytes.length > 1 && one.why;
    const about = [several ? page.status.study.analytes[one.analyte] : one.about, ...states];
    const words = [element("b", one.file), element("small", about.filter(Boolean).join(" · "))];
    const sign = element(
      `i.${one.accepted ? "pass" : one.why ? "warning" : ""}`,
      one.accepted && "✓",
    );
    const content = [sign, element("span", words, one.why && element("small.why", one.why))];
    return (one.node = element(
      ".entry",
      button(content, () => open(one), "bare"),
    ));
  }

  function isUnsettled() {
    if (chart.isEditing()) notify(UNSETTLED, "plain");
    return chart.isEditing();
  }

  function open(wanted) {
    if (!wanted || (wanted !== queue[place()] && isUnsettled())) return;
    Object.assign(choice, { analyte: wanted.analyte, run: wanted.run });
    for (const one of queue) one.node.ariaCurrent = String(one === wanted);
    wanted.node.scrollIntoView({ block: "nearest" });
    redraw();
  }

  function showInjection(found) {
    shown = found;
    chart.node.classList.remove("absent");
    chart.show(found);
    fill(
      facts,
      found.standard !== null && whosePeak(found.standard),
      found.excluded && remark("warning", `Excluded: ${found.excluded}`),
      found.tables.map((one) => [element("h3", one.title), table(one)]),
      found.edits.length && element("h3", "Edits"),
      found.edits.map((one) => removable(one)),
      found.flags.length && element("h3", "Flags"),
      found.flags.map(([flag, meaning]) => remark("plain", element("b", flag), " ", meaning)),
    );
    const onwards = element("a.button", { href: "#Report" }, "Next: the report →");
    fill(
      actions,
      found.accepted
        ? button("✓ Accepted. Reopen", () => accept(false))
        : button("Accept, and next", accept, "primary", { disabled: Boolean(found.standard) }),
      element(".row", button(found.excluded ? "Include" : "Exclude", exclude), onwards),
    );
  }

  function whosePeak(isStandard) {
    const use = (wanted) => () => isUnsettled() || ((standard = wanted), redraw());
    return element(
      ".row.joined",
      button("Analyte", use(false), "", { ariaPressed: String(!isStandard) }),
      button("Internal standard", use(true), "", { ariaPressed: String(isStandard) }),
    );
  }

  /** What is accepted is the area on the screen. */
  function accept(isAccepted = true) {
    const isShown = shown?.look.run === choice.run && shown.look.number === choice.analyte;
    if (!isShown || shown.standard || isUnsettled()) return;
    const body = { change: "accept", ...shown.look, file: shown.file, accept: Boolean(isAccepted) };
    change(body, () => true);
    if (isAccepted) open(queue[place() + 1]);
  }

  async function exclude() {
    if (isUnsettled()) return;
    const { file, excluded } = shown;
    const box = element("input", {
      ariaLabel: "Reason",
      placeholder: "Such as: air bubble, logbook p. 41",
    });
    const text = element(
      "p",
      "It is left out for every analyte. The report names it, with your reason.",
    );
    onKey(box, "Enter", () => box.closest("dialog").close("1"));
    while (!excluded && !box.value.trim()) {
      if ((await ask(`Why exclude ${file}?`, [text, box], ["Cancel", "Exclude"])) !== 1) return;
    }
    await change({ change: "exclude", file, reason: box.value }, () => true);
  }

  function onShortcut(event) {
    const step = { ArrowDown: 1, n: 1, ArrowUp: -1, p: -1 }[event.key];
    if (shown && chart.onKey(event)) return event.preventDefault();
    if (step) open(queue[place() + step]);
    else if (event.key.toLowerCase() === "a" && !event.repeat) accept();
    else return;
    event.preventDefault();
  }

  function update(status) {
    const { study, done } = status;
    if (!study) return (giveUpEdit(), showAbsence(node, status));
    keep(node, "review", () => parts);
    choice.analyte = Math.min(choice.analyte ?? 0, study.analytes.length - 1);
    keep(head, [study.analytes, study.failed, choice.analyte], () =>
      analyteChoice(choice, study, chooseAnalyte),
    );
    askQueue({ analyte: choice.analyte }, done);
    if (place() >= 0) askInjection({ analyte: choice.analyte, run: choice.run, standard }, done);
  }
  return { node, update, onKey: onShortcut, isUnsettled, discard: chart.discard };
}
