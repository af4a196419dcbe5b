/** Whether a Scala file is of one of the three courses. The server decides by the same rules, but must not be started to ask. */

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

const COURSE = /^(fabric|fiber|stfae)$/i;
const LANDMARKS = ["Typed.scala", "STFAE.scala"];

function ancestors(file: string): string[] {
  const parent = dirname(file);
  return parent === file ? [] : [parent, ...ancestors(parent)];
}

function projectNames(folders: string[]): string[] {
  const build = folders.map((folder) => join(folder, "build.sbt")).find(existsSync);
  const code = build ? readFileSync(build, "utf8").replace(/("[^"\n]*")|\/\/.*|\/\*[^]*?\*\//g, "$1") : "";
  return [...code.matchAll(/\bname\s*:=\s*"([^"]*)"/g)].map((match) => match[1] ?? "");
}

function holdsLandmark(folder: string): boolean {
  return readdirSync(folder, { withFileTypes: true }).some((entry) =>
    entry.isDirectory() ? holdsLandmark(join(folder, entry.name)) : LANDMARKS.includes(entry.name));
}

export function isInCourseProject(file: string): boolean {
  const folders = ancestors(file);
  try {
    const names = projectNames(folders);
    if (names.length > 0) {
      return names.some((name) => COURSE.test(name));
    }
    const sources = folders.find((folder) => basename(folder) === "src");
    return LANDMARKS.some((name) => existsSync(join(dirname(file), name))) || (!!sources && holdsLandmark(join(sources, "main")));
  } catch {
    // What cannot be read names no course.
    return false;
  }
}

/** What a comment such as `// treadle: fabric` says, if there is one. */
export function isCourseByComment(text: string): boolean | undefined {
  const named = /\/\/[ \t]*treadle:[ \t]*(\S+)/.exec(text)?.[1];
  return named === undefined ? undefined : COURSE.test(named);
}
