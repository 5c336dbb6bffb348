// Prints the fingerprint that a WebAssembly build gives. Usage: node run.mjs FILE.wasm
import { readFile } from "node:fs/promises";

const { instance } = await WebAssembly.instantiate(await readFile(process.argv[2]));
console.log(BigInt.asUintN(64, instance.exports.fingerprint()).toString(16).padStart(16, "0"));
