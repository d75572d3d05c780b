// The fields that say where an entry acts: along its member and on the section.

/** @import { Beam } from "../beam/member.js" */
/** @import { Item, Operation, Path } from "../core/types.js" */
import { pointOf } from "../beam/member.js";
import { remove, set } from "../core/document.js";
import { figures } from "../core/format.js";
import { valueAt } from "../core/paths.js";
import { state } from "../core/store.js";
import { chooser, field, fieldRow, textInput } from "./fields.js";

const COORDINATES = "[y, z]";

/** @param {Beam | null} beam */
const unitOf = (beam) => (beam && !beam.unit.bare ? beam.unit.name : undefined);

/**
 * One place, a list, or a series. A spacing turns one place into a series that starts there, and back.
 * @param {Path} path That of x.
 * @param {Beam | null} beam
 */
export function positionFields(path, beam) {
  const [x, unit] = [valueAt(state.data, path), unitOf(beam)];
  const isSeries = x !== null && typeof x === "object" && !Array.isArray(x);
  const key = (/** @type {string} */ name) => [...path, name];
  const operations = (/** @type {Operation} */ setting) => {
    if (!setting.typed) return isSeries ? [set(path, x.from ?? 0)] : [];
    return isSeries ? [setting] : [set(path, { from: x ?? 0 }), setting];
  };
  const spacing = textInput(key("every"), { unit, operations });
  if (!isSeries)
    return [
      fieldRow("Position", path, textInput(path, { unit })),
      !Array.isArray(x) && fieldRow("Repeat every", null, spacing),
    ];
  return [
    fieldRow("First at", key("from"), textInput(key("from"), { unit, placeholder: "0" })),
    fieldRow("Repeat every", key("every"), spacing),
    fieldRow("Up to", key("to"), textInput(key("to"), { unit, placeholder: "L" })),
  ];
}

/**
 * @param {Path} path That of span.
 * @param {Beam | null} beam
 */
export function spanField(path, beam) {
  const [span, whole] = [valueAt(state.data, path), [0, "L"]];
  const ends = ["From", "To"].map((label, end) => {
    const operations = (/** @type {Operation} */ setting) => [
      ...(Array.isArray(span) ? [] : [set(path, whole)]),
      setting.typed ? setting : set(setting.path, whole[end]),
    ];
    return textInput([...path, end], {
      label,
      value: (Array.isArray(span) ? span : whole)[end],
      unit: unitOf(beam),
      operations,
    });
  });
  return fieldRow("From, to", path, ...ends);
}

/**
 * @param {Path} path That of at.
 * @param {Beam | null} beam
 * @param {Item | undefined} item
 */
export function pointFields(path, beam, item) {
  if (!beam || !item) return field(path);
  const at = valueAt(state.data, path);
  const names = [...Object.keys(beam.section.points), COORDINATES];
  const options = names.map((name) => /** @type {[string, string]} */ ([name, name.replaceAll("_", " ")]));
  const operations = (/** @type {string} */ name) => {
    if (name !== COORDINATES) return [name ? set(path, name) : remove(path)];
    return [
      set(
        path,
        pointOf(beam, item).map((value) => Number(figures(value, 6))),
      ),
      remove([...item.path, "offset"]),
    ];
  };
  const none = item.kind === "support" ? "whole section" : "axis of the member";
  const select = chooser([["", none], ...options], Array.isArray(at) ? COORDINATES : (at ?? ""), operations, {});
  const coordinates = ["y", "z"].map((label, i) => textInput([...path, i], { label: `${label} from the centroid` }));
  return [fieldRow("Acts at", path, select), Array.isArray(at) && fieldRow("y, z", null, ...coordinates)];
}
