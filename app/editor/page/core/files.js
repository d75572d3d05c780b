// Opens and saves models.

/** @import { Operation } from "./types.js" */
import { ask } from "../widgets/dialog.js";
import { keepBackup, newestText } from "./backup.js";
import { edit, forgetSteps, load, setText, settled } from "./document.js";
import { h } from "./dom.js";
import { reportFailure, request, RequestError } from "./requests.js";
import { state, update } from "./store.js";

/**
 * Opens a file, a copy of an example or a new model, applies the operations to it, and shows it.
 * @param {{ file: string } | { example: string } | { name: string }} source
 * @param {Operation[]} operations
 */
export async function openModel(source, operations = []) {
  await settled();
  try {
    const { file, saved, stamp, text: known, recovered, diagnostics } = await request("open", source);
    const text = newestText(file, known);
    const loaded = load({ file, saved, stamp }, known, text);
    await (operations.length ? edit(operations).then(forgetSteps) : loaded);
    rememberFile("example" in source ? source : {});
    const undoing = saved === null ? "" : " Undo goes back to the file as it was saved.";
    const notice =
      recovered || text !== known ? `Your unsaved work was recovered.${undoing}` : diagnostics?.[0]?.message;
    update({ screen: "model", side: state.drawing ? state.side : "text", notice: notice ?? state.notice });
  } catch (error) {
    reportFailure("The model was not opened", error);
  }
}

/** Opens the model that was open before a reload, or else the one that the command named. */
export async function openFirstModel() {
  const remembered = new URLSearchParams(location.hash.slice(1));
  const [file, example] = [remembered.get("file"), remembered.get("example")];
  try {
    const start = await request("start");
    const exists = start.files.some((/** @type {{ file: string }} */ listed) => listed.file === file);
    if (example && !exists) await openModel({ example });
    else if (file ?? start.file) await openModel({ file: file ?? start.file });
  } catch (error) {
    reportFailure("The editor did not start", error);
  }
}

/** @param {{ example?: string }} origin Until it is changed, the server keeps no copy of an example. */
function rememberFile(origin = {}) {
  history.replaceState(null, "", `#${new URLSearchParams({ file: state.file, ...origin })}`);
}

/**
 * Drops the unsaved work on a file, after a question.
 * @param {string} file
 */
export async function discardWork(file) {
  const buttons = [{ label: "Discard", value: true, primary: true }];
  if (!(await ask({ title: `Discard the unsaved work on ${file}?`, body: "This cannot be undone.", buttons }))) return;
  try {
    await request("open", { file, discard: true });
    keepBackup(file, "", "");
    if (file !== state.file) return;
    update({ file: "" });
    history.replaceState(null, "", "#");
  } catch (error) {
    reportFailure("The work was not discarded", error);
  }
}

/** A model that has no file yet asks for its name. */
export function save() {
  return state.saved === null ? saveAs() : write(state.file);
}

export async function saveAs() {
  const name = h("input", { value: state.file, required: true, autofocus: true, spellcheck: "false" });
  const body = [
    h("label", { class: "field" }, h("span", null, "File name"), name),
    h("p", { class: "note" }, "It is saved in the folder that the editor was started for."),
  ];
  const answer = ask({ title: "Save as", body, buttons: [{ label: "Save", value: true, primary: true }] });
  name.setSelectionRange(state.file.lastIndexOf("/") + 1, state.file.lastIndexOf("."));
  if (!(await answer)) return;
  const file = name.value.trim();
  await write(/\.(toml|json)$/i.test(file) ? file : `${file}.toml`);
}

/** @param {string} file */
async function write(file, replace = false) {
  await settled();
  const { text, stamp } = state;
  const other = file === state.file ? { stamp } : { stamp: null, from: state.file };
  try {
    const written = await request("save", { file, text, replace, ...other });
    update({ file: written.file, saved: written.text, stamp: written.stamp, notice: "" });
    rememberFile();
    // Saving in another folder re-points the files that the model names.
    if (written.text !== text && state.text === text) await setText(written.text);
  } catch (error) {
    const code = error instanceof RequestError && error.diagnostics[0]?.code;
    if (code === "file-changed") await askAboutChangedFile();
    else if (code === "file-exists") await askAboutExistingFile(file);
    else reportFailure("The model was not saved", error);
  }
}

async function askAboutChangedFile() {
  const answer = await ask({
    title: `${state.file} has changed on disk`,
    body: "Another program has changed it since it was opened here. If you load it, Undo brings your version back.",
    buttons: [
      { label: "Replace it", value: () => write(state.file, true) },
      { label: "Load it", value: loadFromDisk },
      { label: "Save as…", value: saveAs, primary: true },
    ],
  });
  await answer?.();
}

/** @param {string} file */
async function askAboutExistingFile(file) {
  const answer = await ask({
    title: `${file} exists already`,
    body: "What it holds is lost if you replace it.",
    buttons: [
      { label: "Replace it", value: () => write(file, true) },
      { label: "Choose another name…", value: saveAs, primary: true },
    ],
  });
  await answer?.();
}

async function loadFromDisk() {
  try {
    const { text, saved, stamp } = await request("open", { file: state.file, discard: true });
    update({ saved, stamp });
    await setText(text);
  } catch (error) {
    reportFailure("The file was not loaded", error);
  }
}

/** Hands the text to the browser as a download, which needs no server. */
export function download() {
  const href = URL.createObjectURL(new Blob([state.text], { type: "application/octet-stream" }));
  h("a", { href, download: state.file.split("/").at(-1) }).click();
  URL.revokeObjectURL(href);
}
