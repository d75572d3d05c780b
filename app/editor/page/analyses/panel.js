// The panel of an analysis: its options and main figures, and beside them the report's chapters in a frame.

/** @import { Child } from "../core/dom.js" */
/** @import { Job } from "../core/types.js" */
import { h, render } from "../core/dom.js";
import { RequestError, runJob } from "../core/requests.js";
import { isCurrent, state, watch } from "../core/store.js";
import { diagnosticList, isGrave } from "../widgets/diagnostics.js";
import { factList } from "../widgets/facts.js";
import { progressBar } from "../widgets/progress.js";

/** An analysis that took no longer, in seconds, follows the model by itself. */
const QUICK_SECONDS = 6;
/** Milliseconds for which the model must have rested before that. */
const REST = 500;

/**
 * @typedef {object} Analysis
 * @property {string} id The server's name for it.
 * @property {string} label
 * @property {string} purpose One sentence, which stands where the result will.
 * @property {Record<string, any>} options As they are at first.
 * @property {(panel: Panel) => Child} form
 * @property {boolean} [onRequest] Whether it waits for the button, because it is slow or needs choices.
 * @property {() => boolean} [isReady] Whether the model has the tables that it needs.
 * @property {(options: Record<string, any>) => object} [request] The options as the server takes them.
 * @property {(result: any) => Child} [extras] What follows the figures.
 */

export class Panel {
  /** The options that the form has set. */
  options;
  #analysis;
  /** The last job that ended, and the options that it had. */
  #last = /** @type {{ job: Job, asked: string } | null} */ (null);
  #running = /** @type {{ control: AbortController, revision: number, asked: string } | null} */ (null);
  #ended = /** @type {Promise<Job | null>} */ (Promise.resolve(null));
  #isShown = false;
  #follows;
  #timer = 0;
  #form = h("div", { class: "stack" });
  #figures = h("div", { class: "stack" });
  #chapters = h("div", { class: "chapters" });
  #progress = progressBar(() => this.#cancel());

  /**
   * @param {Analysis} analysis
   * @param {HTMLElement} host
   */
  constructor(analysis, host) {
    this.#analysis = analysis;
    this.options = { ...analysis.options };
    this.#follows = !analysis.onRequest;
    const onsubmit = (/** @type {Event} */ event) => {
      event.preventDefault();
      this.run();
    };
    const form = h("form", { "aria-label": `Options of ${analysis.label}`, onsubmit }, this.#form);
    const figures = h("div", { class: "stack" }, form, this.#progress.element, this.#figures);
    host.append(h("div", { class: "split analysis" }, figures, this.#chapters));
    watch(["file", "screen"], () => state.screen === "start" && this.#forget());
    watch(["revision", "pending", "valid", "data", "online"], () => this.#changed());
  }

  show() {
    this.#isShown = true;
    this.#changed(0);
  }

  hide() {
    this.#isShown = false;
  }

  /** @param {Record<string, any>} options */
  choose(options) {
    Object.assign(this.options, options);
    this.#follows = !this.#analysis.onRequest;
    this.#changed(0);
  }

  /** The options with which it last gave a result, or null if it has given none. */
  get solvedWith() {
    return this.#last?.job.state === "done" ? JSON.parse(this.#last.asked) : null;
  }

  async run() {
    if (!this.#canRun || this.#isUnderWay) return;
    this.#running?.control.abort();
    const own = { control: new AbortController(), revision: state.revision, asked: this.#asked };
    const onNews = (/** @type {Job} */ { progress, seconds }) => {
      this.#progress.show(`${progress?.text}${seconds >= 3 ? ` (${Math.round(seconds)} s)` : ""}`, progress?.share);
    };
    this.#running = own;
    this.#progress.show("Starting");
    this.#render();
    const options = { ...JSON.parse(own.asked), case: state.loadCase };
    const { signal } = own.control;
    // Had the job before this one not yet reached the server, it would cancel this one as it arrived.
    this.#ended = this.#ended.then(() => (signal.aborted ? null : runAside(this.#analysis.id, options, { signal, onNews })));
    const job = await this.#ended;
    if (this.#running !== own) return;
    this.#running = null;
    this.#progress.hide();
    if (job && job.state !== "cancelled") this.#last = { job, asked: own.asked };
    this.#follows = !this.#analysis.onRequest && job?.state !== "cancelled" && (job?.seconds ?? 0) <= QUICK_SECONDS;
    this.#changed();
  }

  get #asked() {
    return JSON.stringify(this.#analysis.request?.(this.options) ?? this.options);
  }

  get #canRun() {
    return state.online && state.valid && (this.#analysis.isReady?.() ?? true);
  }

  get #isCurrent() {
    return isCurrent(this.#last?.job) && this.#last?.asked === this.#asked;
  }

  get #isUnderWay() {
    return isCurrent(this.#running) && this.#running?.asked === this.#asked;
  }

  #cancel() {
    this.#running?.control.abort();
    this.#running = null;
    this.#follows = false;
    this.#progress.hide();
    this.#render();
  }

  #forget() {
    this.#cancel();
    this.#last = null;
    this.#follows = !this.#analysis.onRequest;
    this.options = { ...this.#analysis.options };
  }

  /** @param {number} delay */
  #changed(delay = REST) {
    clearTimeout(this.#timer);
    if (!this.#isShown) return;
    this.#render();
    if (this.#follows && !state.pending && !this.#isCurrent && !this.#isUnderWay) {
      this.#timer = setTimeout(() => this.#isShown && this.run(), delay);
    }
  }

  #render() {
    const [job, isStale] = [this.#last?.job, !this.#isCurrent];
    const offersRun = !this.#running && isStale && !this.#follows;
    const button = h("button", { class: "primary", disabled: !this.#canRun }, job ? "Run again" : "Run");
    const outdated = job && isStale && h("span", { class: "outdated", role: "status" }, "Out of date");
    render(this.#form, this.#analysis.form(this), (offersRun || outdated) && h("div", { class: "row" }, offersRun && button, outdated));
    render(this.#figures, !state.valid && diagnosticList(state.diagnostics), job && this.#figuresOf(job));
    this.#figures.lastElementChild?.classList.toggle("stale", Boolean(job) && isStale);
    this.#chapters.classList.toggle("stale", Boolean(job?.page) && isStale);
    const title = `${this.#analysis.label}: the details`;
    const frame = job?.page && h("iframe", { "data-key": job.id, src: job.page, title, sandbox: "allow-scripts" });
    if (this.#chapters.dataset.page !== (job?.page ?? "")) {
      this.#chapters.dataset.page = job?.page ?? "";
      this.#chapters.replaceChildren(frame || h("p", { class: "note" }, this.#analysis.purpose));
    }
  }

  /** @param {Job} job */
  #figuresOf({ result, diagnostics }) {
    return h(
      "div",
      { class: "stack outcome" },
      result && h("h3", null, result.heading),
      diagnosticList(diagnostics.filter(isGrave)),
      factList(result?.facts ?? []),
      result?.remark && h("p", { class: "note" }, result.remark),
      result && this.#analysis.extras?.(result),
      diagnosticList(diagnostics.filter((one) => !isGrave(one))),
    );
  }
}

/**
 * As `runJob`, for one of several that may run at once. A refusal is a failed job, and a lost server gives null.
 * @param {string} analysis
 * @param {object} options
 * @param {{ signal?: AbortSignal, onNews?: (job: Job) => void }} how
 * @returns {Promise<Job | null>}
 */
export async function runAside(analysis, options, how) {
  const { revision } = state;
  try {
    return await runJob(analysis, options, { ...how, poll: true });
  } catch (error) {
    if (!(error instanceof RequestError)) throw error;
    const none = { id: "", sequence: 0, progress: null, seconds: 0, result: null, view: null, page: null };
    return error.lost ? null : { ...none, revision, state: "failed", diagnostics: error.diagnostics };
  }
}
