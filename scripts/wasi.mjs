// Runs a wasm32-wasip1 program under Node: node wasi.mjs PROGRAM.wasm [ARGUMENT]...
import { readFileSync } from "node:fs";
import { WASI } from "node:wasi";

const args = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", args, returnOnExit: true });
// Older releases of wasi-libc lack these two, which a program without threads never calls.
const absent = () => {
  throw new Error("there are no threads");
};
const imports = { ...wasi.getImportObject(), env: { pthread_join: absent, pthread_detach: absent } };
process.exitCode = wasi.start(new WebAssembly.Instance(new WebAssembly.Module(readFileSync(args[0])), imports));
