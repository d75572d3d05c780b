// What the server sends and takes. Numbers are in the model's units.

/** @import { ViewData } from "../../../report/browser/scene_data.js" */

/** @typedef {(string | number)[]} Path The keys that lead to a value, such as ["supports", 2, "x"]. */
/** @typedef {[number, number]} Pair */
/** @typedef {[number, number, number]} Triple */
/** @typedef {{ op: string, path: Path, [argument: string]: unknown }} Operation */

/**
 * @typedef {object} Diagnostic
 * @property {string} code
 * @property {"error" | "unsafe" | "warning" | "note"} severity
 * @property {string} message
 * @property {string} remedy
 * @property {string | null} path
 * @property {Path} key
 * @property {number | null} line
 */

/**
 * @typedef {object} Item One place of a support, load, mass, stiffener, cope or opening.
 * @property {Path} path
 * @property {number} index Within the entry's list or series of x.
 * @property {number} count
 * @property {string} kind It says which of the optional properties are there.
 * @property {string} name The user's, or "".
 * @property {string} caption
 * @property {string | null} member
 * @property {string | null} node
 * @property {number | null} x
 * @property {Pair | null} span
 * @property {Triple | null} position
 * @property {string | null} at
 * @property {Pair | null} point Where it acts on the section, from the centroid.
 * @property {Triple[] | null} turn The matrix that takes its components to the axes of its member, if those differ.
 * @property {string[]} [fix]
 * @property {string[]} [held]
 * @property {Record<string, number>} [springs]
 * @property {Record<string, number>} [shear]
 * @property {Triple | [Triple, Triple]} [force] Of a line load: at its start and at its end.
 * @property {Triple} [moment]
 * @property {Triple[]} [forces] Of a train, for each wheel.
 * @property {number[]} [wheels]
 * @property {number | null} [train_position]
 * @property {string | null} [case]
 * @property {boolean} [constant]
 * @property {string} [end]
 * @property {string} [flange]
 * @property {number} [length]
 * @property {number} [depth]
 * @property {number} [height]
 * @property {boolean} [round]
 * @property {number | null} [z]
 */

/**
 * @typedef {object} Section
 * @property {string} name
 * @property {string | null} designation
 * @property {string | null} shape
 * @property {Pair[][]} outline
 * @property {Record<string, Pair>} points
 * @property {[number, number, number, number]} bounds The least y and z, then the greatest.
 */

/**
 * @typedef {object} Member
 * @property {Path} path
 * @property {[string, string]} nodes
 * @property {number} length
 * @property {Triple[]} line
 * @property {boolean} aligned Whether its axes are the global ones.
 * @property {string} section
 * @property {string | null} section_end
 * @property {string} material
 */

/**
 * @typedef {object} Drawing The model as the reader has resolved it.
 * @property {{ force: string, length: string, newtons: number, metres: number }} units
 * @property {string | null} beam The member's name, if the model is one straight member.
 * @property {string[]} cases
 * @property {Record<string, Triple>} nodes
 * @property {Record<string, Member>} members
 * @property {Record<string, Section>} sections
 * @property {Item[]} items
 */

/** @typedef {{ label: string, value: string, remark: string, alarming: boolean }} Fact */

/**
 * @typedef {object} Result
 * @property {number | null} factor
 * @property {string} kind
 * @property {string | null} case
 * @property {number[]} factors
 * @property {Fact[]} facts
 * @property {string} remark
 * @property {{ factor: number | null, lower: boolean, text: string } | null} [shell]
 */

/**
 * @typedef {object} Buckling
 * @property {number} revision Of the text that it answers.
 * @property {Result | null} result
 * @property {ViewData | null} view
 * @property {boolean} slow Whether the model is too large to be solved while it is edited.
 */

/**
 * @typedef {object} Job
 * @property {string} id
 * @property {number} revision
 * @property {number} sequence
 * @property {"running" | "done" | "failed" | "cancelled"} state
 * @property {{ text: string, share: number | null } | null} progress
 * @property {number} seconds
 * @property {Diagnostic[]} diagnostics
 * @property {any} result
 * @property {ViewData | null} view
 * @property {string | null} page
 */

export {};
