/** Printed values, cut to fit beside code or laid out over lines. */

const WIDTH = 60;
/** Deeper parts stay on one line, which also bounds the recursion. */
const DEEPEST = 20;

export function cut(text: string, most: number): string {
  const line = text.split("\n", 1)[0] ?? "";
  const kept = [...line.slice(0, 2 * most)].slice(0, most).join("");
  return kept === text ? text : `${kept}…`;
}

/** `Cons(`, `{` or `a=(`, the parts between its commas, and what closes it. A plain value has only a head. */
interface Part {
  head: string;
  parts: Part[];
  tail: string;
  start: number;
  end: number;
}

function parse(text: string): Part {
  const fresh = (start: number): Part => ({ head: "", parts: [], tail: "", start, end: start });
  const root = fresh(0);
  const open: Part[] = [];
  let current = root;
  for (const { 0: token, index } of text.matchAll(/"(?:\\.|[^"\\])*"|<\w+>|<>|, |[^]/g)) {
    const end = index + token.length;
    const parent = open.at(-1);
    if (parent && token === ", ") {
      parent.parts.push((current = fresh(end)));
    } else if (parent && /^[)}>]$/.test(token)) {
      current = open.pop() ?? root;
      current.tail += token;
      current.end = end;
    } else if (current.parts.length > 0) {
      current.tail += token;
      current.end = end;
    } else {
      current.head += token;
      current.end = end;
      if (/^[({<]$/.test(token)) {
        open.push(current);
        current.parts.push((current = fresh(end)));
      }
    }
  }
  // A text that was cut leaves its brackets open.
  open.forEach((part) => (part.end = text.length));
  return root;
}

/** Breaks what does not fit at its commas. A list fills its lines, and does not drift to the right. */
export function layOut(text: string): string {
  const flat = (part: Part): string => text.slice(part.start, part.end);
  const nextLink = (part: Part): Part | undefined => {
    const last = part.parts.at(-1);
    return last?.head === part.head && last.start - part.start < WIDTH ? last : undefined;
  };

  function list(first: Part, indent: string): string {
    const links: string[] = [];
    let link = first;
    for (let next = nextLink(link); next; link = next, next = nextLink(link)) {
      links.push(text.slice(link.start, next.start));
    }
    const filled = [""];
    for (const piece of [...links, flat(link), ...text.slice(link.end, first.end)]) {
      const line = filled.pop() ?? "";
      const fits = line === "" || indent.length + line.length + piece.length <= WIDTH;
      filled.push(...(fits ? [line + piece] : [line.trimEnd(), piece]));
    }
    return filled.join(`\n${indent}`);
  }

  function lines(part: Part, indent: string): string {
    if (indent.length + part.end - part.start <= WIDTH || part.parts.length === 0 || indent.length > 2 * DEEPEST) {
      return flat(part);
    }
    if (nextLink(part)) {
      return list(part, indent);
    }
    const inner = `${indent}  `;
    const parts = part.parts.map((child) => inner + lines(child, inner)).join(",\n");
    return `${part.head}\n${parts}\n${indent}${part.tail}`;
  }

  return lines(parse(text), "");
}
