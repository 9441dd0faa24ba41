/** How long `build --watch` takes to answer a change. */
import { spawn } from "node:child_process";
import * as fs from "node:fs";
import { createInterface } from "node:readline";
import { median } from "./measure.js";

/** In seconds. Each change adds a line at the top of a copy of the file, which moves all the rest. */
export async function timeRebuild(file: string, folder: string, rounds: number): Promise<number> {
  const source = fs.readFileSync(file, "utf8");
  const copy = `${folder}/watched.zig`;
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(copy, source);
  const words = ["dist/cli.js", "build", copy, "-o", `${folder}/out`, "--watch"];
  const child = spawn(process.execPath, words, { stdio: ["ignore", "ignore", "pipe"] });
  const lines = createInterface(child.stderr)[Symbol.asyncIterator]();
  const built = async (): Promise<void> => {
    const line = await lines.next();
    if (line.done === true || !line.value.startsWith("built"))
      throw new Error(`watching ${file} failed: ${String(line.value)}`);
  };
  try {
    await built();
    const times: number[] = [];
    for (let round = 1; round <= rounds; round++) {
      // The watcher must be listening again before the next change.
      await new Promise((resolve) => setTimeout(resolve, 300));
      const start = performance.now();
      fs.writeFileSync(copy, `${"//! A change.\n".repeat(round)}${source}`);
      await built();
      times.push((performance.now() - start) / 1000);
    }
    return median(times);
  } finally {
    child.kill();
  }
}
