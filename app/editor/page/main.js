// Starts the page. Each view registers itself as it is imported.

import "./analyses/tabs.js";
import "./beam/workspace.js";
import "./buckling/tab.js";
import "./frame/workspace.js";
import "./sections/dialog.js";
import "./start/view.js";

import { openFirstModel } from "./core/files.js";
import { watchServer } from "./core/requests.js";
import { mountInspector } from "./inspector/inspector.js";
import { mountHeader } from "./layout/header.js";
import { mountResults } from "./layout/results.js";
import { mountScreens } from "./layout/screens.js";
import { mountTextPane } from "./layout/text_pane.js";

mountHeader();
watchServer();
await openFirstModel();
await mountInspector();
mountScreens();
mountResults();
mountTextPane();
