// The tabs of the analyses, the choice of the load case, and the gravest diagnostic, which shows on every tab.

/** @import { Tab } from "../core/registry.js" */
import { chooseCase } from "../core/document.js";
import { byId, h, render, svg } from "../core/dom.js";
import { registry } from "../core/registry.js";
import { state, watch } from "../core/store.js";
import { bySeverity } from "../widgets/diagnostics.js";
import { renderTabs } from "../widgets/tab_list.js";

/** @type {Map<string, ReturnType<Tab["mount"]>>} */
const mounted = new Map();
let shown = "";

export function mountResults() {
  registry.tabs.sort((a, b) => a.order - b.order);
  for (const { id } of registry.tabs) {
    byId("panels").append(
      h("div", { id: `panel-${id}`, role: "tabpanel", "aria-labelledby": `tab-${id}`, hidden: true }),
    );
  }
  watch(["screen"], () => {
    byId("model").classList.remove("enlarged");
    showTab(state.screen === "model" ? registry.tabs[0].id : "");
  });
  watch(["screen", "drawing", "loadCase", "diagnostics"], renderStatus);
}

/** @param {string} id Empty for none. */
function showTab(id) {
  if (id === shown) return;
  mounted.get(shown)?.hide?.();
  shown = id;
  renderTabs(byId("tabs"), registry.tabs, id, showTab);
  for (const tab of registry.tabs) {
    const panel = byId(`panel-${tab.id}`);
    panel.hidden = tab.id !== id;
    if (tab.id === id && !mounted.has(id)) mounted.set(id, tab.mount(panel));
  }
  mounted.get(id)?.show?.();
}

function renderStatus() {
  const [gravest] = bySeverity(state.diagnostics);
  const count = state.diagnostics.filter(({ severity }) => severity === gravest.severity).length;
  const plural = `${count} ${gravest?.severity}${count > 1 ? "s" : ""}`;
  const label = gravest?.severity === "unsafe" ? "May be unsafe" : plural;
  const onclick = () => showTab(registry.tabs[0].id);
  render(
    byId("status"),
    gravest && gravest.severity !== "note" && h("button", { class: `badge ${gravest.severity}`, onclick }, label),
    caseChooser(state.drawing?.cases ?? []),
    enlargeButton(),
  );
}

function enlargeButton() {
  const { classList } = byId("model");
  const enlarged = classList.contains("enlarged");
  const label = enlarged ? "Show the drawing again" : "Enlarge the results";
  const onclick = () => {
    classList.toggle("enlarged");
    renderStatus();
  };
  const arrows = svg(
    "svg",
    { viewBox: "0 0 14 14" },
    svg("path", { d: enlarged ? "M2 2l5 5l5 -5M2 7l5 5l5 -5" : "M2 7l5 -5l5 5M2 12l5 -5l5 5" }),
  );
  return h(
    "button",
    { "data-key": "enlarge", class: "quiet enlarge", title: label, "aria-label": label, onclick },
    arrows,
  );
}

/** @param {string[]} cases */
function caseChooser(cases) {
  const onchange = (/** @type {Event} */ event) => {
    chooseCase(/** @type {HTMLSelectElement} */ (event.currentTarget).value || null);
  };
  const options = cases.map((name) => h("option", { value: name, selected: name === state.loadCase }, name));
  const governing = h("option", { value: "" }, "Governing case");
  return cases.length > 1 && h("select", { "aria-label": "Load case or combination", onchange }, governing, options);
}
