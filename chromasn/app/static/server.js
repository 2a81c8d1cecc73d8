// Calls to the server, and the status that every screen follows.

import { ask, element, notify } from "./dom.js";

const REST = 1000; // ms between two looks at the files while nothing is being done

export class Refusal extends Error {}
export class Lost extends Error {}

export const page = {
  status: null,
  isEditing: () => false, // while it is, changes made elsewhere are not shown
  unsaved: 0,
  onStatus() {},
  onLost() {},
};

export async function send(address, options) {
  const response = await fetch(address, options).catch(() => null);
  if (!response || response.status === 403) throw new Lost("chromasn has stopped.");
  const failure = { error: "chromasn failed. Its window has the details; please report them." };
  const answer = await response.json().catch(() => failure);
  if (response.ok) return answer;
  throw Object.assign(new Refusal(answer.error), { isConflict: response.status === 409 });
}

export const call = (name, body = {}) =>
  send(`call/${name}`, { method: "POST", body: JSON.stringify(body) });

/** A call that is not repeated while its arguments stay the same. Only its last answer counts. */
export function following(name, show, refused) {
  let asked;
  return async (body, version) => {
    const own = JSON.stringify([body, version]);
    if (own === asked) return;
    asked = own;
    try {
      const answer = await call(name, body);
      if (own === asked) show(answer);
    } catch (error) {
      if (own !== asked) return;
      if (refused && error instanceof Refusal) return refused(error.message);
      asked = undefined;
      throw error;
    }
  };
}

let revision; // of the files as this tab shows them
let actions = 0;
let conflicts = 0; // giving up one change gives up those that wait behind it
let queue = Promise.resolve();
let wake = () => {};

/** One after another, in the order in which the user did them. */
function inTurn(action) {
  page.unsaved++;
  const done = queue.then(action).finally(() => {
    page.unsaved--;
    actions++;
    wake();
  });
  queue = done.catch(() => {});
  return done;
}

/** Something that changes the status, but neither file. */
export const act = (name, body) => inTurn(() => call(name, body));

/**
 * Save a change; null if it is given up. `fits` says if it means the same in files that were
 * changed elsewhere meanwhile.
 */
export function change(body, fits = () => false) {
  const seen = conflicts;
  return inTurn(async () => {
    while (seen === conflicts) {
      try {
        const before = revision;
        ({ revision } = await call("change", { ...body, revision }));
        return { isNew: revision !== before };
      } catch (error) {
        if (!error.isConflict) throw error;
        const now = (await call("status")).revision;
        if (!(await askAbout(error.message, await fits()))) conflicts++;
        revision = now;
      }
    }
    return null;
  });
}

function askAbout(conflict, fits) {
  const question = fits
    ? "Should your change be added to the new version?"
    : "Your change was not saved, as it may not fit the new version. Please make it again there.";
  const answers = [...(fits ? ["Add my change"] : []), "Show the new version"];
  const text = element("p", `${conflict} ${question}`);
  return ask("Changed elsewhere", text, answers).then((answer) => fits && answer === 0);
}

export async function watch() {
  for (;;) {
    const before = actions;
    const status = await call("status").catch((error) => error);
    if (status instanceof Lost) page.onLost();
    else if (status instanceof Error) notify(status.message);
    else if (before === actions && !page.unsaved) follow(status);
    if (before !== actions || status.progress) continue; // the server itself waits a little
    await new Promise((resolve) => setTimeout((wake = resolve), REST));
  }
}

function follow(status) {
  const old = page.status;
  const isSameStudy = old?.folder === status.folder && old?.sheet === status.sheet;
  if (isSameStudy && status.revision !== revision) {
    if (page.isEditing()) return;
    if (status.sheet) notify("The study was changed elsewhere. This is its new version.", "plain");
  }
  revision = status.revision;
  page.onStatus((page.status = status), old);
}
