// The Properties pane: a form for the selected entry, or for the model.

/** @import { Path } from "../core/types.js" */
import { byId, h, render } from "../core/dom.js";
import { dotted, startsWith, valueAt } from "../core/paths.js";
import { reportFailure } from "../core/requests.js";
import { state, watch } from "../core/store.js";
import { diagnosticList, diagnosticsAt } from "../widgets/diagnostics.js";
import { entryForm, entryHeading } from "./entry_form.js";
import { shownPaths } from "./fields.js";
import { modelForm } from "./model_form.js";
import { loadSchema } from "./schema.js";

export async function mountInspector() {
  await loadSchema().catch((error) => reportFailure("The forms lack some keys", error));
  watch(["data", "lines", "drawing", "selection", "diagnostics", "side"], renderInspector);
}

function renderInspector() {
  if (state.side !== "properties") return;
  const panel = byId("panel-properties");
  const path = state.selection && valueAt(state.data, state.selection) !== undefined ? state.selection : null;
  const key = `${state.file} ${dotted(path ?? [])}`;
  const focused = panel.contains(document.activeElement) ? document.activeElement : null;
  const leaving = focused instanceof HTMLElement && panel.firstElementChild?.getAttribute("data-key") !== key;
  if (leaving) focused.blur(); // A field that is about to go hands in what was typed.
  render(
    panel,
    h("div", { "data-key": key, class: "stack inspector", tabindex: -1 }, state.parses ? form(path) : syntaxError()),
  );
  if (leaving) /** @type {HTMLElement} */ (panel.firstElementChild).focus();
}

function syntaxError() {
  return [h("p", null, "The forms need a text that can be read."), diagnosticList(state.diagnostics)];
}

/** @param {Path | null} path */
function form(path) {
  shownPaths.length = 0;
  const fields = path ? entryForm(path) : modelForm();
  const elsewhere = path
    ? diagnosticsAt(path).filter(({ key }) => !shownPaths.some((shown) => startsWith(key, shown)))
    : [];
  const units = state.drawing?.units;
  return [
    path ? entryHeading(path) : h("h2", null, state.drawing?.beam ? "Beam" : "Model"),
    diagnosticList(elsewhere, { links: false }),
    fields,
    units &&
      h(
        "p",
        { class: "note units", "data-key": "units" },
        `A number without a unit is in ${units.force} and ${units.length}.`,
      ),
  ];
}
