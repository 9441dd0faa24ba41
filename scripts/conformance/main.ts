/** Runs folders of Zig test files, or of files that end in Zig's expectation comments. */
import * as fs from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { basename, dirname, join, resolve, sep } from "node:path";
import { parseArgs } from "node:util";
import type { Mode } from "../../src/driver/api.js";
import { readExpectation } from "./expectation.js";
import { judge, type Verdict } from "./judge.js";
import { formatKnownFailures, parseKnownFailures } from "./known-failures.js";
import { emptyRun, Runner } from "./runner.js";

const USAGE = `Usage: npm run -s conformance -- [options] FOLDER|FILE...

  --filter REGEX       only the files whose path matches
  --test-filter TEXT   only the tests whose name contains the text
  --known FILE         the list of known failures; an unexpected pass fails too
  --update             rewrite that list, keeping the reasons that still apply
  --jobs N             cases at a time (default: one for each core)
  --timeout SECONDS    for each file (default: 60)
  --summary            count the failures by message, instead of listing each
  --files              also print each file's counts
  --verbose            also print all that a failing file printed
  -O MODE, --wide-usize, --zig VERSION, --zig-lib-dir DIR   as for zig2ts
`;
const WIDEST_DETAIL = 240;

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    filter: { type: "string", default: "" },
    "test-filter": { type: "string" },
    known: { type: "string" },
    update: { type: "boolean" },
    jobs: { type: "string", default: String(availableParallelism()) },
    timeout: { type: "string", default: "60" },
    summary: { type: "boolean" },
    files: { type: "boolean" },
    verbose: { type: "boolean" },
    optimize: { type: "string", short: "O" },
    "wide-usize": { type: "boolean" },
    zig: { type: "string", default: "0.16" },
    "zig-lib-dir": { type: "string" },
    help: { type: "boolean" },
  },
});
if (options.help === true || positionals.length === 0) {
  console.log(USAGE);
  process.exit(options.help === true ? 0 : 2);
}

interface Entry {
  readonly path: string;
  /** From the folder that was given. */
  readonly name: string;
}

function findCases(given: string): Entry[] {
  const path = resolve(given);
  if (!fs.statSync(path).isDirectory()) return [{ path, name: basename(path) }];
  return fs
    .readdirSync(path, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".zig"))
    .sort()
    .map((name) => ({ path: join(path, name), name: name.split(sep).join("/") }));
}

const knownPath = options.known === undefined ? null : resolve(options.known);
const hasList = knownPath !== null && (options.update !== true || fs.existsSync(knownPath));
const known = parseKnownFailures(hasList ? fs.readFileSync(knownPath, "utf8") : "");
const zigLibDirectory = options["zig-lib-dir"] && resolve(options["zig-lib-dir"]);
const cases = positionals
  .flatMap(findCases)
  .filter(({ path }) => RegExp(options.filter).test(path));
const verdictsByCase = new Map<Entry, Verdict[]>();

function nameOf(entry: Entry, { test }: Verdict): string {
  return test === null ? entry.name : `${entry.name}: ${test.replace(/\s/g, " ")}`;
}

function count(verdicts: readonly Verdict[]): string {
  const of = (result: string): number => verdicts.filter((each) => each.result === result).length;
  return `${of("passed")} passed, ${of("skipped")} skipped, ${of("failed")} failed`;
}

async function runOne(runner: Runner, entry: Entry): Promise<void> {
  const source = fs.readFileSync(entry.path, "utf8");
  const expectation = readExpectation(source);
  // A file with neither tests nor an expectation is there to be imported.
  if (expectation.outcome.kind === "each test" && !/^\s*test\b/m.test(source)) return;
  const job = {
    file: entry.path.split(sep).join("/"),
    action: expectation.action,
    isRenamed: expectation.isRenamed,
    keepGoing: expectation.outcome.kind === "each test",
    // Some cases expect the error for syntax that Zig has dropped.
    zigVersion: options.zig,
    mode: expectation.mode ?? (options.optimize as Mode | undefined),
    wideUsize: options["wide-usize"],
    testFilter: options["test-filter"],
    zigLibDirectory,
  };
  const { seen, testNames, stack } =
    expectation.skipReason === null ? await runner.run(job, Number(options.timeout)) : emptyRun();
  const verdicts = judge(expectation, seen, testNames);
  verdictsByCase.set(entry, verdicts);

  if (options.files === true) console.log(`${entry.name}: ${count(verdicts)}`);
  const news = verdicts.filter(
    (each) => each.result === "failed" && !known.has(nameOf(entry, each)),
  );
  for (const verdict of options.summary === true ? [] : news) {
    const detail = verdict.detail.replaceAll(dirname(entry.path) + sep, "").slice(0, WIDEST_DETAIL);
    console.log(`FAIL ${nameOf(entry, verdict)} | ${detail}`);
  }
  if (options.verbose === true && news.length > 0) {
    console.log(
      seen.errors.map((error) => error.text).join("") + seen.stdout + seen.stderr + stack,
    );
  }
}

/** A test in a file that others import runs with each of them, and counts once. */
function distinctVerdicts(): Map<string, Verdict> {
  const distinct = new Map<string, Verdict>();
  const firstFiles = new Map<string, Entry>();
  for (const entry of cases) {
    for (const verdict of verdictsByCase.get(entry) ?? []) {
      const identity =
        verdict.test === null ? entry.path : `${dirname(entry.path)} ${verdict.test}`;
      if (!firstFiles.has(identity)) firstFiles.set(identity, entry);
      if (firstFiles.get(identity) !== entry) continue;
      const name = nameOf(entry, verdict);
      if (distinct.get(name)?.result !== "failed") distinct.set(name, verdict);
    }
  }
  return distinct;
}

function printTally(
  failures: readonly (readonly [string, Verdict])[],
  key: (detail: string) => string,
): void {
  const groups = new Map<string, string[]>();
  for (const [name, { detail }] of failures)
    groups.set(key(detail), [...(groups.get(key(detail)) ?? []), name]);
  for (const [kind, names] of [...groups].sort((a, b) => b[1].length - a[1].length)) {
    console.log(`${String(names.length).padStart(5)} ${kind}  (${names[0]})`);
  }
}

// Cases may write files.
const scratch = fs.mkdtempSync(join(tmpdir(), "zig2ts-conformance-"));
process.chdir(scratch);
const queue = [...cases];
await Promise.all(
  Array.from({ length: Math.max(1, Number(options.jobs)) }, async () => {
    const runner = new Runner();
    for (let entry = queue.shift(); entry; entry = queue.shift()) await runOne(runner, entry);
    await runner.close();
  }),
);
process.chdir(tmpdir());
fs.rmSync(scratch, { recursive: true, force: true });

const verdicts = distinctVerdicts();
const failures = [...verdicts].filter(([, { result }]) => result === "failed");
const unexpected = failures.filter(([name]) => !known.has(name));
const ran = new Set(cases.map(({ name }) => name));
const mended = [...known.keys()].filter((name) => {
  const result = verdicts.get(name)?.result;
  // A whole file's failure leaves no verdict behind once its tests run.
  return result === undefined ? ran.has(name) : result !== "failed";
});
for (const name of mended) console.log(`UNEXPECTED PASS ${name}`);
if (options.summary === true) {
  printTally(unexpected, (detail) =>
    detail
      .replace(/\S+\.zig:\d+:\d+:?/g, "")
      .replace(/'[^']*'/g, "'…'")
      .replace(/\d+/g, "N")
      .slice(0, 140),
  );
} else if (failures.length > 0) {
  printTally(failures, (detail) => detail.split(":")[0]!);
}
console.log(
  `${verdictsByCase.size} files: ${count([...verdicts.values()])} (${failures.length - unexpected.length} known)`,
);

if (options.update === true && knownPath !== null) {
  for (const name of mended) known.delete(name);
  for (const [name, { detail }] of unexpected)
    known.set(name, detail.replace(/\S*\/(?=[^/\s]+\.zig)/g, ""));
  fs.writeFileSync(knownPath, formatKnownFailures(known));
} else if (unexpected.length + mended.length > 0 || verdicts.size === 0) {
  process.exitCode = 1;
}
