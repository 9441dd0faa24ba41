/** Chooses the release that a program is compiled as, and checks it under that release's rules. */
import { type CheckOptions, checkProgram } from "../check/index.js";
import { isUnavailable } from "../check/core/unavailable.js";
import type { CheckedProgram } from "../check/model/program.js";
import { ThreadsNeeded } from "../check/options.js";
import { CompileError, type Diagnostic } from "../syntax/diagnostic.js";
import { isLimitMessage } from "../syntax/limits.js";
import { type Span, positionOf } from "../syntax/source.js";
import { BLENDS, type Blend } from "./blends.js";
import { OlderDialect } from "./dialect.js";
import { Layer } from "./layer.js";
import { lastReleaseAllowing, leniencyFor, symptomOf } from "./leniency.js";
import { CURRENT_RELEASE, Evidence, OLDEST_RELEASE, type Sign, minorOf } from "./releases.js";

const LAST_WITH_UNUSED_NAMES = 8;
const STALE_SHARE = 0.05;

export interface Wish {
  /** The release that the caller named. */
  readonly release: number | null;
  /** The project's `minimum_zig_version`. */
  readonly minimum: string | null;
  readonly layerDirectory: string;
}

export interface Selection {
  /** An error when the root file could not even be parsed. */
  readonly outcome: CheckedProgram | CompileError;
  /** Says which release was detected, and why. */
  readonly note: string | null;
}

interface Attempt {
  readonly release: number;
  readonly outcome: CheckedProgram | CompileError;
  readonly faults: readonly Diagnostic[];
}

function attempt(options: CheckOptions, wish: Wish, release: number, evidence: Evidence): Attempt {
  const plain = attemptWith(options, wish, release, null, evidence);
  const blend = BLENDS.findLast(
    (each) =>
      each.release === release &&
      each.floor <= evidence.floor &&
      plain.faults.some(({ message }) => each.symptom.test(message)),
  );
  if (blend === undefined || wish.release !== null) return plain;
  return closestOf([plain, attemptWith(options, wish, release, blend, evidence)]);
}

function attemptWith(
  options: CheckOptions,
  wish: Wish,
  release: number,
  blend: Blend | null,
  evidence: Evidence,
): Attempt {
  const layer = new Layer(options.host, wish.layerDirectory, release, blend);
  const dialect =
    release === CURRENT_RELEASE ? undefined : new OlderDialect(release, layer, evidence);
  try {
    const outcome = checkProgram({ ...options, dialect });
    return { release, outcome, faults: outcome.diagnostics };
  } catch (thrown) {
    if (thrown instanceof ThreadsNeeded)
      return attemptWith({ ...options, hasThreads: true }, wish, release, blend, evidence);
    if (!(thrown instanceof CompileError)) throw thrown;
    return { release, outcome: thrown, faults: [thrown.diagnostic] };
  }
}

/** Code from between two releases mixes their features, so a construct may be one release behind. */
function proofsIn({ signs, floor }: Evidence): Sign[] {
  if (floor === CURRENT_RELEASE) return [];
  return signs.filter(
    ({ weight, until }) =>
      (weight === "construct" && until >= floor - 1) || (weight === "habit" && until >= floor),
  );
}

function oldestOf(signs: readonly Sign[]): Sign | undefined {
  return signs.reduce<Sign | undefined>(
    (best, sign) => (best && best.until <= sign.until ? best : sign),
    undefined,
  );
}

/**
 * The first of those that came closest. An early error hides all that follow it, so how much of the
 * program was accepted counts for more than how many errors there were.
 */
function closestOf(attempts: readonly Attempt[]): Attempt {
  const merits = (each: Attempt): number[] => [
    Number(isUsable(each)),
    Number(!each.faults.some((fault) => (leniencyFor(fault)?.until ?? 0) >= 11)),
    each.outcome instanceof CompileError ? -1 : isUsable(each) ? 0 : each.outcome.progress,
    -each.faults.length,
  ];
  return attempts.reduce((best, each) => {
    const known = merits(best);
    const gains = merits(each).map((merit, index) => merit - known[index]!);
    return (gains.find((gain) => gain !== 0) ?? 0) > 0 ? each : best;
  });
}

/** Whether a library can be built in spite of its errors. */
function isUsable({ outcome, faults }: Attempt): boolean {
  const omissions = outcome instanceof CompileError ? [] : outcome.omissions;
  return faults.every((fault) => omissions.some(({ diagnostics }) => diagnostics.includes(fault)));
}

/** Any library has a few stale declarations, where the wrong release would fail on many. */
function isNearlyWhole(tried: Attempt): boolean {
  const { outcome } = tried;
  if (outcome instanceof CompileError || !isUsable(tried)) return false;
  return outcome.omissions.length <= STALE_SHARE * outcome.publicDeclarations.length;
}

/** No choice of release would mend it. */
function isTimeless({ message }: Diagnostic): boolean {
  return isUnavailable(message) || /^no module named |: FileNotFound$/.test(message);
}

function placeOf({ file, main }: Span): string {
  return `${file.path}:${positionOf(file, main).line}`;
}

function explain(chosen: Attempt, attempts: readonly Attempt[], evidence: Evidence): string {
  const { release } = chosen;
  const proof = oldestOf(proofsIn(evidence))!;
  const uses = (sign: Sign): string => `${placeOf(sign.span)} uses ${sign.what}`;
  const start = `compiled as Zig 0.${release} because ${uses(proof)}`;
  if (proof.until <= release) return start;
  const limit = evidence.signs.find(({ until }) => until === release);
  if (limit !== undefined) return `${start}, and ${uses(limit)}`;
  const newer = attempts[attempts.indexOf(chosen) - 1];
  const fault = newer?.faults[0];
  const places = [fault?.span, ...(fault?.references ?? []).map((each) => each.span)];
  const span = places.find((each) => each && evidence.files.has(each.file.path));
  return newer && span ? `${start}, and Zig 0.${newer.release} rejects ${placeOf(span)}` : start;
}

/** Goes back from 0.15 for as long as something in the program points further back. */
function detect(options: CheckOptions, wish: Wish, current: Attempt): Selection {
  const evidence = new Evidence();
  const attempts: Attempt[] = [];
  for (let release = CURRENT_RELEASE - 1; release >= OLDEST_RELEASE;) {
    const tried = attempt(options, wish, release, evidence);
    attempts.push(tried);
    // A release may accept an old construct without giving it its meaning.
    const isOldEnough = release <= (oldestOf(proofsIn(evidence))?.until ?? CURRENT_RELEASE);
    if (tried.faults.every(isTimeless) && isOldEnough) break;
    const previous = attempts.at(-2);
    if (previous && isUsable(previous) && previous.faults.length <= tried.faults.length) break;
    evidence.signs.push(...tried.faults.flatMap((fault) => symptomOf(fault) ?? []));
    const ceiling = oldestOf(evidence.signs)?.until ?? CURRENT_RELEASE;
    if (proofsIn(evidence).length === 0 && ceiling >= release) break;
    // The release that a proof points to is always tried, so that its errors can be shown.
    const proved = oldestOf(proofsIn(evidence))?.until ?? CURRENT_RELEASE;
    release = proved < release ? proved : Math.min(release - 1, ceiling);
    if (evidence.floor === CURRENT_RELEASE || release < evidence.floor - 1) break;
  }
  // Lenient checks and the layer's own types can hide at 0.15 what 0.16 stumbled over.
  evidence.signs.push(...current.faults.flatMap((fault) => symptomOf(fault) ?? []));
  const proof = oldestOf(proofsIn(evidence));
  const newest = proof?.until ?? 0;
  // An unused name is more likely a mistake than a sign of age, unless allowing it settles all
  // or the program is old in any case.
  const oldest = newest > LAST_WITH_UNUSED_NAMES + 2 ? LAST_WITH_UNUSED_NAMES + 1 : OLDEST_RELEASE;
  const candidates = attempts.filter(
    (each) => each.release <= newest && (each.release >= oldest || isUsable(each)),
  );
  if (candidates.length === 0) return { outcome: current.outcome, note: null };
  const closest = closestOf(candidates);
  const flawless = attempts.find(({ faults }) => faults.length === 0);
  const chosen = closest.faults.length === 0 ? closest : (flawless ?? closest);
  return { outcome: chosen.outcome, note: explain(chosen, attempts, evidence) };
}

/** A minimum promises only that nothing older is needed, so newer releases are tried after it. */
function fromMinimum(options: CheckOptions, wish: Wish, minimum: number): Attempt {
  const releases: number[] = [];
  for (let release = minimum; release <= CURRENT_RELEASE; release++) releases.push(release);
  // A development build may still have what its release went on to remove.
  if (wish.minimum!.includes("-dev") && minimum > OLDEST_RELEASE) releases.push(minimum - 1);
  const evidence = new Evidence();
  const attempts: Attempt[] = [];
  for (const release of releases) {
    if (release < evidence.floor || (release < minimum && attempts.some(isNearlyWhole))) continue;
    const tried = attempt(options, wish, release, evidence);
    if (release < evidence.floor) continue;
    if (tried.faults.every(({ message }) => isLimitMessage(message))) return tried;
    const previous = attempts.at(-1);
    attempts.push(tried);
    if (previous && isNearlyWhole(previous) && previous.faults.length <= tried.faults.length) break;
  }
  // Code that uses a feature of one release may have been written while that was in development.
  const earlier = evidence.floor - 1;
  const tried =
    earlier >= minimum && !attempts.some(isUsable)
      ? attempt(options, wish, earlier, evidence)
      : null;
  return tried?.faults.length === 0 ? tried : closestOf(attempts);
}

/** The newest release that has none of the faults, if each is only an old habit. */
function releaseAllowing(
  options: CheckOptions,
  wish: Wish,
  faults: readonly Diagnostic[],
): number | null {
  const evidence = new Evidence();
  for (let release = CURRENT_RELEASE, left = faults; ;) {
    const next = Math.min(...left.map((fault) => lastReleaseAllowing(fault) ?? 0));
    if (next === 0 || next >= release) return null;
    release = next;
    left = attempt(options, wish, release, evidence).faults;
    if (release < evidence.floor) return null;
    if (left.length === 0) return release;
  }
}

export function checkAnyRelease(options: CheckOptions, wish: Wish): Selection {
  const selection = select(options, wish);
  const { outcome } = selection;
  if (wish.release !== null || outcome instanceof CompileError || outcome.omissions.length > 0)
    return selection;
  // Every older release accepts today's `main` here, though no program of its time had it.
  if (outcome.root.file.tree.file.text.includes("process.Init")) return selection;
  const release = releaseAllowing(options, wish, outcome.diagnostics);
  if (release !== null) {
    const message = `Zig 0.${release} accepts this program; pass '--zig 0.${release}' if it was written for that`;
    outcome.diagnostics.at(-1)!.notes.push({ span: null, message });
  }
  return selection;
}

function select(options: CheckOptions, wish: Wish): Selection {
  const minor = wish.minimum === null ? null : minorOf(wish.minimum);
  if (wish.release === null && minor !== null) {
    const minimum = Math.min(Math.max(minor, OLDEST_RELEASE), CURRENT_RELEASE);
    return { outcome: fromMinimum(options, wish, minimum).outcome, note: null };
  }
  const first = attempt(options, wish, wish.release ?? CURRENT_RELEASE, new Evidence());
  const isSettled =
    wish.release !== null || first.faults.every(({ message }) => isLimitMessage(message));
  const isInStandardLibrary = options.rootPath.startsWith(`${options.stdDirectory}/`);
  if (isSettled || isInStandardLibrary) return { outcome: first.outcome, note: null };
  return detect(options, wish, first);
}
