/** Strings become text nodes, so nothing in a program is read as markup. */

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

export function button(label: string, title: string, action: () => void): HTMLElement {
  const made = element("button", "", label);
  made.title = title;
  made.addEventListener("click", action);
  return made;
}

export function table(caption: string, rows: (readonly [string, string])[]): HTMLElement[] {
  const made = element("table", "names", element("caption", "", caption));
  for (const [name, text] of rows) {
    made.append(element("tr", "", element("th", "", name), element("td", "", text)));
  }
  return rows.length > 0 ? [made] : [];
}
