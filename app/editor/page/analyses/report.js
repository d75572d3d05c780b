// The button that gives the report: the usual analyses, and every other one that has been run.

import { settled } from "../core/document.js";
import { h } from "../core/dom.js";
import { addAction } from "../core/registry.js";
import { state, update, watch } from "../core/store.js";
import { progressBar } from "../widgets/progress.js";
import { download, stem } from "./controls.js";
import { runAside } from "./panel.js";

/** @param {() => object[]} others The options of the other analyses, each with its `analysis` and `label`. */
export function addReportButton(others) {
  let control = new AbortController();
  const progress = progressBar(() => control.abort());
  const title = "Download one page with buckling, statics, any design, and every other analysis that has been run";
  const button = h("button", { title, onclick: makeReport }, "Report");

  async function makeReport() {
    control = new AbortController();
    button.hidden = true;
    progress.show("Starting");
    progress.element.querySelector("button")?.focus();
    try {
      await settled();
      const name = `${stem(state.file)}.html`;
      const analyses = others().map((options) => ({ ...options, case: state.loadCase }));
      const job = await runAside("report", { analyses }, {
        signal: control.signal,
        onNews: (news) => progress.show(news.progress?.text ?? "", news.progress?.share),
      });
      if (!job || job.state === "cancelled") return;
      const problems = job.diagnostics.map(({ message, remedy }) => `${message}: ${remedy}.`);
      const page = job.page && (await fetch(job.page).then((response) => response.blob(), () => null));
      if (page) download(name, page);
      if (page && job.revision !== state.revision) problems.push("The report is of the model before your last changes.");
      if (problems.length) update({ notice: `${page ? "" : "There is no report: "}${problems.join(" ")}` });
    } finally {
      const hadFocus = progress.element.contains(document.activeElement);
      progress.hide();
      button.hidden = false;
      if (hadFocus) button.focus();
    }
  }

  const both = h("div", { class: "row" }, progress.element, button);
  addAction(both);
  watch(["screen", "valid", "online"], () => {
    both.hidden = state.screen !== "model";
    button.disabled = !(state.valid && state.online);
  });
}
