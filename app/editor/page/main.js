// Starts the page. Each view registers itself as it is imported.

import "./analyses/tabs.js";
import "./beam/workspace.js";
import "./buckling/tab.js";
import "./frame/workspace.js";
import "./sections/dialog.js";
import "./start/view.js";

import { openModel, rememberedFile } from "./core/files.js";
import { reportFailure, request, watchServer } from "./core/requests.js";
import { mountInspector } from "./inspector/inspector.js";
import { mountHeader } from "./layout/header.js";
import { mountResults } from "./layout/results.js";
import { mountScreens } from "./layout/screens.js";
import { mountTextPane } from "./layout/text_pane.js";

mountHeader();
watchServer();
try {
  const file = rememberedFile() || (await request("start")).file;
  if (file) await openModel({ file });
} catch (error) {
  reportFailure("The editor did not start", error);
}
await mountInspector();
mountScreens();
mountResults();
mountTextPane();
