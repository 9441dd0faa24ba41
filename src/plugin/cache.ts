/** Results kept between processes, in `node_modules/.cache/zig2ts`. Losing them costs only time. */
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import { stampOf } from "../node/stamp.js";
import { fileURLToPath } from "node:url";
import { WORKER_URL } from "./background.js";
import { replaceFile } from "./declaration-file.js";
import { findFolderWith } from "./folders.js";

export function digest(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

interface Entry<Value> {
  /** Any other installation of the compiler starts afresh. */
  readonly compiler: string;
  readonly value: Value;
}

/** The place for one result, which each new result for the same key replaces. */
export class CacheSlot<Value> {
  private readonly path: string | null;
  private readonly compiler = stampOf(fileURLToPath(WORKER_URL));

  constructor(projectDirectory: string, key: unknown) {
    const holder = findFolderWith(projectDirectory, "node_modules");
    this.path =
      holder && join(holder, "node_modules/.cache/zig2ts", `${digest(JSON.stringify(key))}.json`);
  }

  read(): Value | null {
    if (this.path === null) return null;
    try {
      const entry = JSON.parse(fs.readFileSync(this.path, "utf8")) as Entry<Value>;
      return entry.compiler === this.compiler ? entry.value : null;
    } catch {
      return null;
    }
  }

  write(value: Value): void {
    if (this.path === null) return;
    try {
      fs.mkdirSync(dirname(this.path), { recursive: true });
      replaceFile(
        this.path,
        JSON.stringify({ compiler: this.compiler, value } satisfies Entry<Value>),
      );
    } catch {
      // The folder may be read-only, or the disk full.
    }
  }
}
