/** What programs print, under the real compiler and under zig2ts. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { join } from "node:path";
import { findZig } from "../zig.js";
import type { Builder } from "./built.js";
import { batchFile, programFile } from "./source.js";

export type ComparedMode = "Debug" | "ReleaseFast";

export interface Configuration {
  readonly name: string;
  readonly mode: ComparedMode;
  readonly wideUsize: boolean;
}

export const CONFIGURATIONS: readonly Configuration[] = [
  { name: "Debug", mode: "Debug", wideUsize: false },
  { name: "ReleaseFast", mode: "ReleaseFast", wideUsize: false },
  { name: "Debug --wide-usize", mode: "Debug", wideUsize: true },
];

/** Debug is asked of Zig's default back end, which is its own, and of LLVM in case of doubt. */
export type ZigBuild = ComparedMode | "Debug with LLVM";
const ZIG_FLAGS: Record<ZigBuild, string[]> = {
  Debug: [],
  ReleaseFast: ["-OReleaseFast"],
  "Debug with LLVM": ["-fllvm"],
};

/** Ends an answer in place of "panic", where zig2ts says that a `usize` outgrew its estimate. */
export const TOO_NARROW = "too narrow";

const SECONDS_TO_RUN = 300;

/** Checksums, a space apart, and then "panic" if a check failed. Anything else stays as it is. */
function answerOf(stderr: string): string {
  return stderr
    .replace(/^(thread \d+ )?panic: [^]*/m, stderr.includes("--wide-usize") ? TOO_NARROW : "panic")
    .trim()
    .replaceAll(/(?<=^\d+)\n/gm, " ");
}

export class Answers {
  private readonly builder: Builder;
  private readonly scratch: string;
  private readonly store: string;

  /** Zig's answers are kept in `store`, by a hash of the program. */
  constructor(builder: Builder, scratch: string, store: string) {
    this.builder = builder;
    this.scratch = scratch;
    this.store = store;
    fs.mkdirSync(store, { recursive: true });
  }

  ofZig(programs: readonly string[], build: ZigBuild): string[] {
    const pathOf = (program: string): string => {
      const hash = createHash("sha256").update(build).update(programFile(program));
      return join(this.store, hash.digest("hex").slice(0, 24));
    };
    const unknown = programs.filter((program) => !fs.existsSync(pathOf(program)));
    for (const [index, answer] of this.buildAndRun(unknown, build).entries()) {
      fs.writeFileSync(pathOf(unknown[index]!), answer);
    }
    return programs.map((program) => fs.readFileSync(pathOf(program), "utf8"));
  }

  private buildAndRun(programs: readonly string[], build: ZigBuild): string[] {
    if (programs.length === 0) return [];
    const text = batchFile(programs);
    fs.writeFileSync(join(this.scratch, "batch.zig"), text);
    const settings = { cwd: this.scratch, encoding: "utf8", maxBuffer: Infinity } as const;
    const words = ["build-exe", "batch.zig", "-fstrip", ...ZIG_FLAGS[build]];
    const { status, signal, stderr } = spawnSync(findZig(), words, settings);
    if (status === 0) {
      return programs.map((_, index) => {
        const timeout = SECONDS_TO_RUN * 1000;
        const ran = spawnSync(join(this.scratch, "batch"), [`${index}`], { ...settings, timeout });
        const answer = answerOf(ran.stderr);
        return ran.status === 0 || answer.endsWith("panic") ? answer : `${answer} ${ran.signal}`;
      });
    }
    const refusal = `refused: ${/error: .*/.exec(stderr)?.[0] ?? signal}`;
    if (programs.length === 1) return [refusal];
    // The others still deserve an answer. With no line to go by, halving finds the culprit.
    const line = Number(/^batch\.zig:(\d+):\d+: error/m.exec(stderr)?.[1] ?? 0);
    const culprit = text.split("\n", line).filter((each) => each === "}.begin,").length;
    const isKnown = line > 0 && culprit < programs.length;
    const middle = isKnown ? culprit : programs.length >> 1;
    const others = programs.filter((_, index) => index !== middle);
    if (isKnown) return this.buildAndRun(others, build).toSpliced(middle, 0, refusal);
    const halves = [programs.slice(0, middle), programs.slice(middle)];
    return halves.flatMap((half) => this.buildAndRun(half, build));
  }

  /** Each program is compiled alone, so that the whole-program passes see only what it does. */
  async ofZig2ts(program: string, configuration: Configuration): Promise<string> {
    return answerOf(await this.builder.run(programFile(program), configuration, SECONDS_TO_RUN));
  }
}
