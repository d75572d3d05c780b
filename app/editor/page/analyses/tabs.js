// The tabs of the analyses other than buckling, with the options of each.

/** @import { Analysis } from "./panel.js" */
import { edit, set } from "../core/document.js";
import { h } from "../core/dom.js";
import { addTab } from "../core/registry.js";
import { isCurrent, state, update } from "../core/store.js";
import { action, checkbox, chooser, entry } from "./controls.js";
import { Panel, runAside } from "./panel.js";
import { addReportButton } from "./report.js";
import { SWEEP } from "./sweep.js";

const CODES = ["EN 1993-1-1", "AISC 360", "AISI S100"];
const MOST_MODES = 30;

/** @param {string} table Shows its form beside the drawing. */
const showForm = (table) => update({ selection: [table], side: "properties" });
const hasSeveralSituations = () => (state.drawing?.cases.length ?? 0) > 1 || Boolean(state.data?.trains);

/** Adds a [local] table with the forces at the section that has the highest normal stress. */
async function addResultants() {
  const job = await runAside("resultants", { case: state.loadCase }, {});
  if (job?.state === "failed") {
    const [{ message, remedy }] = job.diagnostics;
    update({ notice: `The forces were not found: ${message}: ${remedy}.` });
  } else if (job?.result && isCurrent(job)) {
    const kept = Object.entries(state.data?.local ?? {}).filter(([key]) => ["lengths", "strips", "supports"].includes(key));
    await edit([set(["local"], { ...job.result.local, ...Object.fromEntries(kept) })], { select: ["local"] });
  }
}

/** Asks for an imperfection of the first mode, where the model has none. */
async function showImperfection() {
  if (!state.data?.imperfection) await edit([set(["imperfection"], { mode: 1, amplitude: "L/1000" })]);
  showForm("imperfection");
}

/** @type {Analysis[]} */
const ANALYSES = [
  {
    id: "shell",
    label: "Shell",
    purpose: "The modes with the walls free to deform, and with stiffeners, copes and openings as they are built.",
    options: { modes: 1, all_members: false },
    form: (panel) => [
      entry(panel, "modes", "Modes", { type: "number", min: 1, max: MOST_MODES }),
      Object.keys(state.drawing?.members ?? {}).length > 1 && checkbox(panel, "all_members", "Every member as a shell"),
    ],
  },
  {
    id: "check",
    label: "Hand check",
    purpose: "The hand formulas that apply, worked step by step beside the solver.",
    options: { expect: null },
    form: (panel) => entry(panel, "expect", "Your figure", { placeholder: "1.74, 78.4 kNm or 230 kN" }),
  },
  {
    id: "static",
    label: "Statics",
    purpose: "Deflections, internal forces, stresses and reactions.",
    options: { second_order: false, envelope: false },
    form: (panel) => [
      checkbox(panel, "second_order", "Second order, with the imperfection"),
      hasSeveralSituations() && checkbox(panel, "envelope", "Envelope of all cases and positions"),
    ],
    request: (options) => ({ ...options, envelope: options.envelope && hasSeveralSituations() }),
  },
  {
    id: "local",
    label: "Local buckling",
    purpose: "The signature curve of one section under given forces, with its local and distortional modes.",
    options: {},
    isReady: () => Boolean(state.data?.local),
    form: () => [
      state.drawing && Object.keys(state.drawing.members).length > 0 && [
        action("Take the forces at the highest stress", addResultants),
        state.data?.local && h("p", { class: "note" }, "The forces are those in [local]. They do not follow the loads."),
      ],
      state.data?.local && action("Section and forces…", () => showForm("local")),
    ],
  },
  {
    id: "design",
    label: "Design",
    purpose: "The unity of each member by a design code, with its calculation sheets. The loads are design loads.",
    options: {},
    isReady: () => Boolean(state.data?.design),
    form: () => {
      const chosen = `${state.data?.design?.code ?? ""}`;
      const codes = [...new Set([chosen, ...CODES])].map((code) => /** @type {[string, string]} */ ([code, code || "Choose…"]));
      return [
        chooser("Code", codes, chosen, (code) => edit([set(["design", "code"], code)])),
        state.data?.design && action("Choices of the code…", () => showForm("design")),
      ];
    },
  },
  {
    id: "collapse",
    label: "Collapse",
    purpose: "The load path with large rotations, yield and the imperfection, up to its peak.",
    options: { elastic: false, to: null },
    onRequest: true,
    form: (panel) => [
      checkbox(panel, "elastic", "Elastic, without yield"),
      entry(panel, "to", "Last factor", { type: "number", step: "any", min: 0, placeholder: "the peak" }),
      action(state.data?.imperfection ? "Imperfection…" : "Add an imperfection", showImperfection),
    ],
  },
  {
    id: "vibrate",
    label: "Vibration",
    purpose: "The natural frequencies and their modes. The materials need a density.",
    options: { modes: 3, preload: true, rotary_inertia: false },
    form: (panel) => [
      entry(panel, "modes", "Modes", { type: "number", min: 1, max: MOST_MODES }),
      checkbox(panel, "preload", "With the loads' effect on the stiffness"),
      checkbox(panel, "rotary_inertia", "With rotary and warping inertia"),
    ],
  },
  SWEEP,
];

/** @type {Map<Analysis, Panel>} */
const panels = new Map();

ANALYSES.forEach((analysis, index) => {
  const mount = (/** @type {HTMLElement} */ host) => {
    const panel = new Panel(analysis, host);
    panels.set(analysis, panel);
    return panel;
  };
  addTab({ id: analysis.id, label: analysis.label, order: 20 + index, mount });
});

addReportButton(() =>
  [...panels].flatMap(([analysis, { solvedWith }]) => {
    const belongs = solvedWith && analysis !== SWEEP && (analysis.isReady?.() ?? true);
    return belongs ? [{ ...solvedWith, analysis: analysis.id, label: analysis.label }] : [];
  }),
);
