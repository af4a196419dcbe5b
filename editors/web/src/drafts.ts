/** What the browser keeps: a draft for each language, and those that it has replaced. `docs/playground.md` has the format. */

import { isExample, isLanguage } from "./languages";
import type { Program } from "./protocol";

/** A later format takes other keys, so neither overwrites the other's. */
const PREFIX = "treadle.v1.";
const MOST_EARLIER = 10;

function read(key: string): string | undefined {
  try {
    return localStorage.getItem(PREFIX + key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** Returns false if the browser has no room, or keeps nothing. */
function write(key: string, value: string): boolean {
  try {
    localStorage.setItem(PREFIX + key, value);
    return true;
  } catch {
    return false;
  }
}

export class Drafts {
  /** For each language, the draft as this tab last stored or read it. */
  private readonly known = new Map<string, string | undefined>();
  /** Those that the browser would not take, which last as long as the page. */
  private readonly unsaved = new Map<string, string>();

  get isAllSaved(): boolean {
    return this.unsaved.size === 0;
  }

  lastLanguage(): string | undefined {
    const language = read("language");
    return isLanguage(language) ? language : undefined;
  }

  load(language: string): string | undefined {
    write("language", language);
    this.known.set(language, read(`draft.${language}`));
    return this.unsaved.get(language) ?? this.known.get(language);
  }

  save({ language, text }: Program): void {
    const stored = read(`draft.${language}`);
    const isOtherTabs = stored !== undefined && stored !== text && stored !== this.known.get(language);
    if ((!isOtherTabs || this.shelve({ language, text: stored })) && write(`draft.${language}`, text)) {
      this.known.set(language, text);
      this.unsaved.delete(language);
    } else {
      this.unsaved.set(language, text);
    }
  }

  /** The latest first. */
  earlier(language: string): string[] {
    try {
      const texts: unknown = JSON.parse(read(`earlier.${language}`) ?? "[]");
      return Array.isArray(texts) ? texts.filter((text) => typeof text === "string") : [];
    } catch {
      return [];
    }
  }

  /** Keeps a draft that is about to be replaced. Returns false if it would be lost. */
  shelve(program: Program): boolean {
    const { language, text } = program;
    const texts = [text, ...this.earlier(language).filter((other) => other !== text)];
    return !text.trim() || isExample(program) || write(`earlier.${language}`, JSON.stringify(texts.slice(0, MOST_EARLIER)));
  }
}
