// The tab of the sweep: a result against any value of the model.

/** @import { Path } from "../core/types.js" */
/** @import { Analysis, Panel } from "./panel.js" */
import { h } from "../core/dom.js";
import { entryOf } from "../core/paths.js";
import { reportFailure, request } from "../core/requests.js";
import { state, watch } from "../core/store.js";
import { action, checkbox, chooser, download, entry, stem } from "./controls.js";

/** @typedef {{ name: string, key: Path, typed: string, range: [string, string] | null }} Variable */

/** @type {[string, string][]} */
const OUTPUTS = [
  ["factor", "Critical load factor"],
  ["Mcr", "Mcr"],
  ["Ncr", "Ncr"],
  ["frequency", "Lowest frequency"],
  ["unity", "Design unity"],
  ["peak_factor", "Peak factor of collapse"],
];
const MOST_VALUES = 500;

/** @type {Variable[]} */
let variables = [];
/** The text and the selection that the variables were asked for. */
let askedFor = "";

/**
 * Asks the server which values can be varied, those of the selected entry first.
 * @param {Panel} panel
 */
async function refresh(panel) {
  const { file, text, selection, valid, pending } = state;
  const asked = JSON.stringify([text, selection]);
  if (asked === askedFor || !valid || pending) return;
  askedFor = asked;
  try {
    const answer = await request("variables", { file, text, first: selection && entryOf(selection) });
    if (asked !== askedFor) return;
    variables = answer.variables;
    const isKnown = variables.some(({ name }) => name === panel.options.name);
    panel.choose(isKnown ? {} : startingOptions(variables[0]));
  } catch (error) {
    askedFor = "";
    reportFailure("The values to vary are not known", error);
  }
}

/** @param {Variable | undefined} variable */
function startingOptions(variable) {
  const [from, to] = variable?.range ?? [null, null];
  return { name: variable?.name ?? "", from, to, list: variable?.range ? null : variable?.typed };
}

/** @param {Panel} panel */
function form(panel) {
  if (state.online) refresh(panel);
  const { name, output } = panel.options;
  const choices = variables.map((one) => /** @type {[string, string]} */ ([one.name, `${one.name} = ${one.typed}`]));
  const choose = (/** @type {string} */ chosen) => panel.choose(startingOptions(variables.find((one) => one.name === chosen)));
  const range = [
    entry(panel, "from", "From", { required: true }),
    entry(panel, "to", "To", { required: true }),
    entry(panel, "count", "Values", { type: "number", min: 2, max: MOST_VALUES, required: true }),
  ];
  return [
    chooser("Chart", OUTPUTS, output, (chosen) => panel.choose({ output: chosen })),
    chooser("Against", choices, name, choose),
    panel.options.from === null && panel.options.to === null
      ? entry(panel, "list", "Values", { placeholder: "IPE 270, IPE 300, IPE 330", required: true })
      : [h("div", { class: "range" }, range), checkbox(panel, "logarithmic", "In equal ratios")],
    ["factor", "Mcr", "Ncr"].includes(output) && checkbox(panel, "screen", "Check the walls at each value"),
  ];
}

/** @type {Analysis} */
export const SWEEP = {
  id: "sweep",
  label: "Sweep",
  purpose: "The factor, or another result, against any value of the model.",
  options: { output: "factor", name: "", from: null, to: null, list: null, count: 11, logarithmic: false, screen: false },
  onRequest: true,
  isReady: () => variables.length > 0,
  form,
  request: ({ output, name, from, to, list, count, logarithmic, screen }) => {
    const values = from === null && to === null ? list : `${from}:${to}:${count}${logarithmic ? ":log" : ""}`;
    return { output, name, values, screen };
  },
  extras: ({ csv }) => action("Download the rows", () => download(`${stem(state.file)}-sweep.csv`, new Blob([csv], { type: "text/csv" }))),
};

watch(["file"], () => (askedFor = ""));
