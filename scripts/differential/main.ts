/** Runs generated programs under the real compiler and under zig2ts, and shrinks what differs. */
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { findZig } from "../zig.js";
import {
  Answers,
  CONFIGURATIONS,
  TOO_NARROW,
  type Configuration,
  type ZigBuild,
} from "./answers.js";
import { Builder } from "./built.js";
import { generateProgram } from "./generator/program.js";
import { parseParts, unmarked } from "./parts.js";
import { shrink } from "./shrink.js";
import { programFile, settle } from "./source.js";

const USAGE = `Usage: npm run -s differential -- [options]

  --seed N          the first seed (default 1)
  --count N         the number of programs (default 100)
  --buffers         also carve buffers of bytes, and view them as other types
  --compiler FOLDER test the zig2ts that is built in another checkout
  --answers FOLDER  keep Zig's answers here, so that a second run needs only zig2ts
  --only-zig        fill that folder, and compare nothing
  --quick           take ReleaseFast's answers from Zig's Debug, which compiles five times faster
  --shrink FOLDER   write each program that differs here, as small as it will go
  --print           print the first program, and run nothing`;

const PROGRAMS_IN_A_BATCH = 50;

const text = { type: "string" } as const;
const flag = { type: "boolean" } as const;
const { values } = parseArgs({
  options: {
    seed: text,
    count: text,
    answers: text,
    shrink: text,
    "only-zig": flag,
    compiler: text,
    buffers: flag,
    quick: flag,
    print: flag,
    help: flag,
  },
});
const first = Number(values.seed ?? 1);
const count = Number(values.count ?? 100);
if (values.help || !Number.isSafeInteger(first) || !(count >= 1)) {
  console.log(USAGE);
  process.exit(values.help ? 0 : 2);
}

const programOf = (seed: number): string => settle(unmarked(generateProgram(seed, values.buffers)));
const isChecksums = (answer: string): boolean => /^\d+( \d+)*( panic)?$/.test(answer);
/** A huge index fails one check or the other, at the same place. */
const isSame = (ours: string, zig: string): boolean => ours.replace(TOO_NARROW, "panic") === zig;

function formatted(program: string): string {
  const input = programFile(program).replace(/\n\s*\n/g, "\n");
  return spawnSync(findZig(), ["fmt", "--stdin"], { input, encoding: "utf8" }).stdout || input;
}

const scratch = fs.mkdtempSync(join(tmpdir(), "zig2ts-differential-"));
const builder = await Builder.load(values.compiler ?? ".", scratch);
const answers = new Answers(builder, scratch, values.answers ?? join(scratch, "answers"));

/** A smaller program must go wrong in the same way, or it would drift to another fault. */
async function shrinkSeed(
  seed: number,
  configuration: Configuration,
  got: string,
): Promise<string> {
  const kindOf = (answer: string): string =>
    isChecksums(answer) ? "checksums" : answer.replace(/\d+/g, "").slice(0, 40);
  const smallest = await shrink(
    parseParts(generateProgram(seed, values.buffers)),
    async (texts) => {
      const programs = texts.map(settle);
      const ours: string[] = [];
      for (const program of programs) ours.push(await answers.ofZig2ts(program, configuration));
      const alike = programs.filter((_, index) => kindOf(ours[index]!) === kindOf(got));
      const theirs = answers.ofZig(alike, "Debug with LLVM");
      return programs.map((program, index) => {
        const wanted = theirs[alike.indexOf(program)] ?? "";
        const compared = configuration.mode === "Debug" ? wanted : wanted.split(" ")[0];
        return isChecksums(wanted) && !isSame(ours[index]!, compared!);
      });
    },
  );
  return formatted(settle(smallest));
}

const tally = {
  agree: 0,
  differ: 0,
  needWideUsize: 0,
  onlyValidPart: 0,
  settledByLlvm: 0,
  withoutAnswer: 0,
};

async function compare(seed: number, program: string): Promise<keyof typeof tally> {
  const zig = (build: ZigBuild): string => answers.ofZig([program], build)[0]!;
  let debug = zig("Debug");
  const fast = (): string => (values.quick ? debug.split(" ")[0]! : zig("ReleaseFast"));
  // Zig's own back end has faults, so LLVM has the last word.
  const askLlvm = (): void => {
    if (debug !== zig("Debug with LLVM")) tally.settledByLlvm++;
    debug = zig("Debug with LLVM");
  };
  const isConsistent = (): boolean => isChecksums(debug) && debug.split(" ")[0] === fast();
  if (!isConsistent()) askLlvm();
  if (!isConsistent()) {
    console.log(`seed ${seed}: Zig has no one answer: Debug "${debug}", ReleaseFast "${fast()}"`);
    return "withoutAnswer";
  }
  if (values["only-zig"]) return "agree";
  let verdict: keyof typeof tally = "agree";
  for (const configuration of CONFIGURATIONS) {
    const got = await answers.ofZig2ts(program, configuration);
    if (configuration.mode === "Debug" && !isSame(got, debug)) askLlvm();
    const wanted = configuration.mode === "Debug" ? debug : fast();
    if (isSame(got, wanted)) continue;
    // Zig's two back ends lay out a short vector differently, so Debug cannot always stand in.
    if (values.quick && configuration.mode !== "Debug" && got === zig("ReleaseFast")) continue;
    if (got.endsWith(TOO_NARROW) && wanted.endsWith("panic")) {
      // An index that is out of bounds on purpose makes its sources narrow. The valid part must agree.
      const valid = await answers.ofZig2ts(
        program.replace("pub fn risk()", "pub fn risk() void {}\nfn unused()"),
        configuration,
      );
      if (valid === `${fast()} ${fast()}`) {
        tally.onlyValidPart++;
        continue;
      }
    }
    console.log(`seed ${seed}, ${configuration.name}: "${got}", and Zig gives "${wanted}"`);
    if (got.endsWith(TOO_NARROW) && !configuration.wideUsize) verdict = "needWideUsize";
    else verdict = "differ";
    if (values.shrink !== undefined) {
      fs.mkdirSync(values.shrink, { recursive: true });
      const smallest = await shrinkSeed(seed, configuration, got);
      fs.writeFileSync(join(values.shrink, `seed_${seed}.zig`), smallest);
    }
    if (verdict === "differ" || values.shrink !== undefined) break;
  }
  return verdict;
}

async function compareAll(): Promise<void> {
  for (let start = first; start < first + count; start += PROGRAMS_IN_A_BATCH) {
    const length = Math.min(PROGRAMS_IN_A_BATCH, first + count - start);
    const programs = Array.from({ length }, (_, index) => programOf(start + index));
    answers.ofZig(programs, "Debug");
    if (!values.quick) answers.ofZig(programs, "ReleaseFast");
    for (const [index, program] of programs.entries()) {
      const verdict = await compare(start + index, program);
      tally[verdict]++;
    }
  }
  if (!values["only-zig"]) console.log(JSON.stringify(tally));
  process.exitCode = tally.agree === count ? 0 : 1;
}

try {
  if (values.print) process.stdout.write(formatted(programOf(first)));
  else await compareAll();
} finally {
  fs.rmSync(scratch, { recursive: true });
}
