// Talks to the server, and notices when it is lost and when it is back. The token is part of the page's own address.

/** @import { Diagnostic, Job } from "./types.js" */
import { state, update } from "./store.js";

/** Milliseconds between two looks for the server, while it is there and while it is lost. */
const HEARTBEAT = { online: 5000, lost: 1000 };
/** Milliseconds between two looks at a job that is polled. */
const POLL = 200;
/** The status for a token that the server does not know. */
const FORBIDDEN = 403;

export class RequestError extends Error {
  /**
   * @param {number} status 0 if the server is lost.
   * @param {Diagnostic[]} diagnostics
   */
  constructor(status, diagnostics = []) {
    const sentences = diagnostics.map(({ message, remedy }) => (remedy ? `${message}: ${remedy}` : message));
    super(
      sentences.join("; ") || (status ? `the server answered with status ${status}` : "the server does not answer"),
    );
    this.status = status;
    this.diagnostics = diagnostics;
    this.lost = status === 0;
  }
}

/**
 * The JSON that api/ROUTE answers: to a POST of the body, or to a GET without one.
 * @param {string} route
 * @param {object} [body]
 * @param {{ signal?: AbortSignal }} [options]
 * @returns {Promise<any>}
 */
export async function request(route, body, { signal } = {}) {
  const post = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`api/${route}`, { ...post, signal }).catch(() => null);
  const answer = await response?.json().catch(() => null);
  signal?.throwIfAborted();
  if (response?.ok && answer) return answer;
  if (response && (await lookForServer())) throw new RequestError(response.status, answer?.diagnostics);
  update({ online: false });
  throw new RequestError(0);
}

/**
 * Runs an analysis of the text in another process, and gives its last news. Aborting the signal cancels it.
 * @param {string} analysis
 * @param {object} options
 * @param {{ signal?: AbortSignal, slot?: string, onNews?: (job: Job) => void, poll?: boolean }} [how]
 *   With `poll`, no request waits for news: a browser has only six connections, and a drag needs one.
 * @returns {Promise<Job>}
 */
export async function runJob(analysis, options, { signal, slot, onNews, poll } = {}) {
  const { file, text, revision } = state;
  const { id } = await request("jobs", { file, text, revision, analysis, options, slot });
  const cancel = () => request(`jobs/${id}/cancel`, {}).catch(() => {}); // A lost server has no job left to cancel.
  if (signal?.aborted) cancel();
  signal?.addEventListener("abort", cancel);
  try {
    for (let after = -1; ;) {
      /** @type {Job} */
      const job = await request(`jobs/${id}?after=${after}`);
      if (job.state !== "running") return job;
      if (!signal?.aborted) onNews?.(job);
      if (poll) await new Promise((resolve) => setTimeout(resolve, POLL));
      else after = job.sequence;
    }
  } finally {
    signal?.removeEventListener("abort", cancel);
  }
}

/**
 * Tells the user why a request failed. A lost server has its own banner.
 * @param {string} subject Such as "The model was not saved".
 * @param {unknown} error Anything but a RequestError is thrown again.
 */
export function reportFailure(subject, error) {
  if (!(error instanceof RequestError)) throw error;
  if (!error.lost) update({ notice: `${subject}: ${error.message}.` });
}

async function lookForServer() {
  const response = await fetch("main.js", { method: "HEAD", cache: "no-store" }).catch(() => null);
  update({ restarted: response?.status === FORBIDDEN });
  return Boolean(response?.ok);
}

/** Keeps `state.online` true to the facts, also while nothing is asked of the server. */
export function watchServer() {
  let last = performance.now();
  setInterval(async () => {
    if (document.hidden || (state.online && performance.now() - last < HEARTBEAT.online)) return;
    last = performance.now();
    update({ online: await lookForServer() });
  }, HEARTBEAT.lost);
}
