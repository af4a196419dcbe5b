/** What both panels need. Strings become text nodes, so nothing in a program is read as markup. */

declare function acquireVsCodeApi(): { postMessage(message: unknown): void };

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** Asks the extension for the panel's data. */
export function onData<T>(show: (data: T) => void): void {
  window.addEventListener("message", (event: MessageEvent<T>) => show(event.data), { once: true });
  acquireVsCodeApi().postMessage("ready");
}
