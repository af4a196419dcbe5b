import fs from "node:fs";

/** Some installers drop the permission to execute. If it cannot be given back, the program may run all the same. */
export function tryToMakeExecutable(program: string, log: (message: string) => void): void {
  try {
    if (process.platform !== "win32" && (fs.statSync(program).mode & 0o100) === 0) {
      fs.chmodSync(program, 0o755);
    }
  } catch (error) {
    log(String(error));
  }
}
