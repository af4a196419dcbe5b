/** Puts each line of the input to the engine, and prints a line for each reply. Usage: batch.js ENGINE.wasm */

import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { Instance } from "../src/wasm";

const instance = new Instance(await WebAssembly.compile(readFileSync(process.argv[2] ?? "")));
for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(await instance.ask(JSON.parse(line) as object)));
}
