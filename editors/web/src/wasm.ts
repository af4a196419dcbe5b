/** Calls into the WebAssembly module, from a worker or from Node. */

import type { Reply } from "./protocol";

interface Exports {
  memory: WebAssembly.Memory;
  reserve(bytes: number): number;
  answer(): number;
  answer_length(): number;
}

const TOO_DEEP = "This program nests too deeply for a browser. Name some of its inner parts, or use Treadle in an editor.";
const FAILED = "Treadle ran out of memory on this program, or met a bug of its own.";
const LONE_SURROGATE = /\p{Surrogate}/gu;

export class Instance {
  private exports?: Exports;

  constructor(private readonly module: WebAssembly.Module) {}

  async ask(question: object): Promise<Reply> {
    try {
      const imports = { host: { milliseconds: (): number => performance.now() } };
      this.exports ??= (await WebAssembly.instantiate(this.module, imports)).exports as unknown as Exports;
      const { exports } = this;
      const mended = (_: string, value: unknown): unknown => (typeof value === "string" ? value.replace(LONE_SURROGATE, "\ufffd") : value);
      const bytes = new TextEncoder().encode(JSON.stringify(question, mended));
      // A call may grow the memory, which replaces its buffer.
      const input = exports.reserve(bytes.length) >>> 0;
      new Uint8Array(exports.memory.buffer).set(bytes, input);
      const output = exports.answer() >>> 0;
      return JSON.parse(new TextDecoder().decode(new Uint8Array(exports.memory.buffer, output, exports.answer_length()))) as Reply;
    } catch (error) {
      // It stopped halfway, so its memory cannot be trusted.
      this.exports = undefined;
      return { failure: /call stack|too much recursion/i.test(String(error)) ? TOO_DEEP : FAILED };
    }
  }
}
