// What a support does to each degree of freedom: free, fixed or a spring.

/** @import { Beam } from "../beam/member.js" */
/** @import { Operation, Path } from "../core/types.js" */
import { DOFS, HELD_BY, sized } from "../beam/member.js";
import { remove, set } from "../core/document.js";
import { h } from "../core/dom.js";
import { valueAt } from "../core/paths.js";
import { state } from "../core/store.js";
import { chooser, field, fieldRow, textInput } from "./fields.js";

/** As they are called for a beam along X. */
const MOTIONS = ["Axial ux", "Lateral uy", "Vertical uz", "Twist rx", "Slope ry", "In plan rz", "Warping"];
/** What a new spring starts from: along an axis, about one, and against warping. */
const STIFFNESSES = [
  ["200 kN/m", "1 kip/in"],
  ["200 kNm/rad", "150 kip-ft/rad"],
  ["10 kNm3", "80 kip-ft3"],
];
const SPELLINGS = new Map([
  ["pinned", "pin"],
  ["fixed", "clamped"],
  ["warping", "warp"],
]);
/** @type {[string, string][]} */
const STATES = [
  ["free", "free"],
  ["fixed", "fixed"],
  ["spring", "spring"],
];

/**
 * @param {Path} path That of the support.
 * @param {Beam | null} beam
 */
export function restraintFields(path, beam) {
  const entry = valueAt(state.data, path);
  const words = [entry.fix ?? []]
    .flat()
    .map((word) => `${word}`.toLowerCase())
    .map((word) => SPELLINGS.get(word) ?? word);
  const inMemberAxes = entry.axes === "local" || (Boolean(beam?.aligned) && (entry.axes ?? "global") === "global");
  // A fork is in the member's axes. Where the rows are in others, it is none of them.
  const expanded = (/** @type {string} */ word) =>
    word === "fork" && !inMemberAxes ? [word] : (Object.hasOwn(HELD_BY, word) && HELD_BY[word]) || [word];
  const held = words.flatMap(expanded);
  const rows = DOFS.map((dof, index) => {
    const spring = [...path, "springs", dof];
    const sprung = valueAt(state.data, spring) !== undefined;
    const lastSpring = Object.keys(entry.springs ?? {}).length === 1 && sprung;
    const noSpring = remove(lastSpring ? spring.slice(0, -1) : spring);
    const operations = (/** @type {string} */ choice) => {
      const others = words
        .flatMap((word) => (expanded(word).includes(dof) ? expanded(word) : word))
        .filter((word) => word !== dof);
      const [metric, customary] = STIFFNESSES[Math.floor(index / 3)];
      const start = "span" in entry ? sized(beam, `${metric}/m`, `${customary}/ft`) : sized(beam, metric, customary);
      return [
        fixing(path, choice === "fixed" ? [...others, dof] : others, inMemberAxes),
        choice === "spring" ? set(spring, start) : noSpring,
      ];
    };
    const label = inMemberAxes ? MOTIONS[index] : dof;
    const chosen = held.includes(dof) ? "fixed" : sprung ? "spring" : "free";
    const stiffness = {
      label: `Stiffness in ${dof}`,
      operations: (/** @type {Operation} */ setting) => [setting.typed ? setting : noSpring],
    };
    return fieldRow(
      label,
      spring,
      chooser(STATES, chosen, operations, { "aria-label": label, class: chosen }),
      sprung && textInput(spring, stiffness),
    );
  });
  const beyondRows = held.some((word) => !DOFS.includes(word));
  return h(
    "div",
    { class: "restraints", role: "group", "aria-label": "Degrees of freedom" },
    beyondRows && field([...path, "fix"]),
    rows,
  );
}

/**
 * Sets `fix` to these words, with "fork" for its three where that means the same.
 * @param {Path} path
 * @param {string[]} words
 * @param {boolean} inMemberAxes
 */
function fixing(path, words, inMemberAxes) {
  const fork = HELD_BY.fork ?? [];
  const isFork =
    inMemberAxes && fork.every((dof) => words.includes(dof)) && valueAt(state.data, [...path, "at"]) === undefined;
  const sorted = [...new Set(words)].sort((a, b) => DOFS.indexOf(a) - DOFS.indexOf(b));
  const fix = isFork ? ["fork", ...sorted.filter((word) => !fork.includes(word))] : sorted;
  return fix.length ? set([...path, "fix"], fix.length > 1 ? fix : fix[0]) : remove([...path, "fix"]);
}
