/** What both panels need. Strings become text nodes, so nothing in a program is read as markup. */

import type { Update } from "../protocol";

declare function acquireVsCodeApi(): { postMessage(message: unknown): void };

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Has `show` fill the page whenever there is data. While the source has none, the last stays, dimmed, under the reason. */
export function onData<T>(show: (page: HTMLElement, data: T, isEdit: boolean) => void): void {
  const notice = element("p", "notice");
  const page = element("main", "");
  notice.setAttribute("role", "alert");
  document.body.append(notice, page);
  window.addEventListener("message", ({ data: update }: MessageEvent<Update<T>>) => {
    notice.textContent = "notice" in update ? update.notice : "";
    page.classList.toggle("stale", "notice" in update);
    if ("data" in update) {
      show(page, update.data, update.isEdit);
    }
  });
  acquireVsCodeApi().postMessage("ready");
}
