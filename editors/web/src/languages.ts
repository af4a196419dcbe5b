/** The languages, and the examples that the build has put in. */

import type { Program } from "./protocol";

declare const EXAMPLES: { name: string; text: string }[];

export const LANGUAGES = [
  { id: "fabric", name: "FABRIC", extension: ".fabric" },
  { id: "fiber", name: "FIBER", extension: ".fiber" },
  { id: "stfae", name: "STFAE", extension: ".stfae" },
  { id: "pcf", name: "PCF", extension: ".pcf" },
  { id: "langf", name: "LangF", extension: ".lgf" },
];

export function isLanguage(id: unknown): id is string {
  return LANGUAGES.some((language) => language.id === id);
}

/** The first is the one to start with. */
export function examplesOf(id: string): { name: string; text: string }[] {
  const extension = LANGUAGES.find((language) => language.id === id)?.extension ?? "";
  return EXAMPLES.filter(({ name }) => name.endsWith(extension));
}

export function isExample({ language, text }: Program): boolean {
  return examplesOf(language).some((example) => example.text === text);
}
