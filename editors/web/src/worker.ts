/** The script of a worker. It is sent one question at a time. */

import { Instance } from "./wasm";

let instance: Instance | undefined;

addEventListener("message", ({ data }: MessageEvent<{ module: WebAssembly.Module; question: object }>) => {
  instance ??= new Instance(data.module);
  void instance.ask(data.question).then((reply) => postMessage(reply));
});
