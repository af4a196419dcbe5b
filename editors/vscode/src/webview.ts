/** The script of a panel's page. */

import type { Request, Update } from "./panels/contents";
import { mount } from "./panels/page";

declare function acquireVsCodeApi(): { postMessage(message: Request | "ready"): void };

const editor = acquireVsCodeApi();
const show = mount(document.body, (request) => editor.postMessage(request));
window.addEventListener("message", ({ data }: MessageEvent<Update>) => show(data));
editor.postMessage("ready");
