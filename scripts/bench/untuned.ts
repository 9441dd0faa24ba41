/** Programs that no pass was shaped to, imported as a user would, with Node's default flags. */
import * as fs from "node:fs";
import { findZig } from "../zig.js";
import { compare, measure, node, type Clock } from "./measure.js";
import { printHeading, printRow } from "./table.js";

const FOLDER = "bench/untuned";

export function timeUntuned(cache: string, rounds: number, clock: Clock): void {
  printHeading("Imported, ReleaseFast", "wasm s", "zig2ts s", "zig2ts / wasm", "Peak MB");
  for (const file of fs.readdirSync(FOLDER).filter((each) => each.endsWith(".zig"))) {
    const name = file.replace(/\.zig$/, "");
    const [source, output] = [`${FOLDER}/${file}`, `${cache}/${name}`];
    const mode = ["-O", "ReleaseFast"];
    measure([
      findZig(),
      "build-exe",
      source,
      "-target",
      "wasm32-wasi",
      ...mode,
      "-fstrip",
      `-femit-bin=${output}.wasm`,
    ]);
    measure(node("dist/cli.js", "build", source, "-o", output, "--emit", "js", ...mode));
    fs.writeFileSync(`${output}.mjs`, `import { main } from "./${name}/${name}.js";\nmain();\n`);
    const [wasm, ours] = compare(
      [node("dist/development/wasi.js", `${output}.wasm`), node(`${output}.mjs`)],
      rounds,
      clock,
    );
    if (wasm!.printed !== ours!.printed) throw new Error(`${name} printed ${ours!.printed}`);
    const peaks = [wasm!, ours!].map(({ peakMegabytes }) => Math.round(peakMegabytes)).join(" / ");
    printRow(name, wasm!.seconds, ours!.seconds, ours!.seconds / wasm!.seconds, peaks);
  }
}
