// Files and folders that are dropped on the page, or picked, are copied to the study's folder.

import { counted, element, notify } from "./dom.js";
import { act, call, page, Refusal, send } from "./server.js";

export function acceptDrops() {
  const over = (isOver) => (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", isOver);
  };
  addEventListener("dragover", over(true));
  addEventListener("dragleave", over(false));
  addEventListener("drop", over(false));
  addEventListener("drop", async ({ dataTransfer }) => {
    const items = [...dataTransfer.items].filter((item) => item.kind === "file");
    const entries = items.map((item) => item.webkitGetAsEntry() ?? item.getAsFile());
    // One folder is the study, unless it is one of the runs that Agilent and Waters save as such.
    const isStudy = entries.length === 1 && !/\.(d|raw)$/i.test(entries[0].name);
    const files = (await Promise.all(entries.map(filesIn))).flat();
    await upload(files.map(([name, file]) => [isStudy ? name.replace(/^.*?\//, "") : name, file]));
  });
}

export function pickFiles() {
  const input = element("input", { type: "file", multiple: true });
  input.onchange = () => upload([...input.files].map((file) => [file.name, file]));
  input.click();
}

async function filesIn(entry) {
  if (entry.name.startsWith(".")) return [];
  if (entry instanceof File) return [[entry.name, entry]];
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise(entry.file.bind(entry))]];
  const [reader, found] = [entry.createReader(), []];
  for (let some; (some = await new Promise(reader.readEntries.bind(reader))).length;) {
    found.push(...(await Promise.all(some.map(filesIn))).flat());
  }
  return found;
}

async function upload(files) {
  if (!files.length) return;
  if (!page.status.folder) await act("open_new");
  const refusals = [];
  for (const [done, [name, body]] of files.entries()) {
    notify(`Copying ${name} (${done + 1} of ${files.length})`, "plain");
    try {
      await call("may_upload", { name, size: body.size }); // a browser hides a refusal midway
      await send(`upload?${new URLSearchParams({ name })}`, { method: "PUT", body });
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(error.message);
    }
  }
  const copied = `Copied ${counted(files.length - refusals.length, "file")} of ${files.length}.`;
  notify([copied, ...refusals.slice(0, 3)].join(" "), refusals.length ? "fail" : "plain");
  await act("status");
}
