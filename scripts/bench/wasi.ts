/**
 * Runs a WASI program, given as WebAssembly or as what wasm2js made of it. Node's own WASI takes
 * only the first, so both get this one, which has just what a program that prints needs.
 */
import { readFileSync, writeSync } from "node:fs";

interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer };
  _start(): void;
}

declare const WebAssembly: {
  instantiate(bytes: Uint8Array, imports: object): Promise<{ instance: { exports: Exports } }>;
};

const BAD_DESCRIPTOR = 8;
const NOT_IMPLEMENTED = 52;
const NOT_SEEKABLE = 70;

function memory(): DataView {
  return new DataView(program.memory.buffer);
}

function none(countAddress: number, sizeAddress: number): number {
  for (const address of [countAddress, sizeAddress]) memory().setUint32(address, 0, true);
  return 0;
}

const calls: Record<string, (...values: number[]) => number> = {
  args_sizes_get: none,
  environ_sizes_get: none,
  args_get: () => 0,
  environ_get: () => 0,
  fd_prestat_get: () => BAD_DESCRIPTOR,
  fd_pwrite: () => NOT_SEEKABLE,
  proc_exit: (status) => process.exit(status),
  fd_write(descriptor, parts, count, writtenAddress) {
    const view = memory();
    let written = 0;
    for (let part = parts; part < parts + 8 * count; part += 8) {
      const [start, length] = [view.getUint32(part, true), view.getUint32(part + 4, true)];
      written += writeSync(descriptor, new Uint8Array(view.buffer, start, length));
    }
    view.setUint32(writtenAddress, written, true);
    return 0;
  },
};
const system = new Proxy(calls, {
  get: (_, name: string) => calls[name] ?? (() => NOT_IMPLEMENTED),
});
const imports = { wasi_snapshot_preview1: system, env: system };

const path = process.argv[2]!;
const program: Exports = path.endsWith(".wasm")
  ? (await WebAssembly.instantiate(readFileSync(path), imports)).instance.exports
  : (new Function("imports", `${readFileSync(path, "utf8")}\nreturn instantiate(imports);`)(
      imports,
    ) as Exports);
program._start();
