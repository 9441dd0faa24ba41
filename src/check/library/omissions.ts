/** Zig never checks an unused function, so real libraries have some that do not compile. */
import type { Diagnostic } from "../../syntax/diagnostic.js";
import type { ByteString, Span } from "../../syntax/source.js";
import { usersOf, type Unit } from "../core/unit.js";
import type { ContainerNamespace } from "../declarations/namespace.js";
import type { Omission } from "../model/program.js";
import type { Session } from "../session.js";

/** A public declaration that could be left out. */
export interface Candidate {
  readonly name: ByteString;
  readonly namespace: ContainerNamespace;
  readonly span: Span;
  /** It belongs to one of std's types. */
  readonly isStandard: boolean;
}

const ADVICE = "--keep-going leaves out the public declarations that do not compile";

/** How far before a `@compileError` its condition is looked for. */
const LONGEST_CONDITION = 200;

function causeOf(session: Session, { span }: Diagnostic): Omission["cause"] {
  if (span === null || !span.file.text.startsWith("@compileError", span.start)) return "faulty";
  const before = span.file.text.slice(Math.max(span.start - LONGEST_CONDITION, 0), span.start);
  // The statement or declaration that the error is in.
  if (/\bis_test\b[^;]*$/.test(before)) return "test-only";
  return session.files.overlaySources.has(span.file) ? "refused" : "faulty";
}

/** `isDispensable` says where any fault is excused. Elsewhere only those that are no mistake are. */
export function findOmissions(
  session: Session,
  candidates: ReadonlyMap<Unit, Candidate>,
  isDispensable: (namespace: ContainerNamespace) => boolean,
): Map<Unit, Omission> {
  const faults = new Map<Unit, Diagnostic[]>();
  /** The errors of anything that cannot be left out, such as `main` or a `comptime` block. */
  const needed = new Set<Diagnostic>();
  for (const failed of session.failedUnits) {
    const diagnostic = session.diagnosticOf(failed.failure!);
    for (const user of usersOf(failed)) {
      if (candidates.has(user)) faults.set(user, [...(faults.get(user) ?? []), diagnostic]);
      else if (user.users.size === 0) needed.add(diagnostic);
    }
  }
  const omissions = new Map<Unit, Omission>();
  const unexcused = new Set<Diagnostic>();
  for (const [unit, diagnostics] of faults) {
    const candidate = candidates.get(unit)!;
    const excuse = diagnostics.find((each) => causeOf(session, each) !== "faulty");
    if (diagnostics.some((each) => needed.has(each))) continue;
    if (excuse === undefined && !isDispensable(candidate.namespace))
      for (const each of diagnostics) unexcused.add(each);
    else {
      const cause = excuse === undefined ? "faulty" : causeOf(session, excuse);
      const ordered = [...new Set([excuse ?? diagnostics[0]!, ...diagnostics])];
      omissions.set(unit, { ...candidate, cause, diagnostics: ordered });
    }
  }
  for (const [unit, { diagnostics }] of omissions)
    if (diagnostics.some((each) => unexcused.has(each))) omissions.delete(unit);
  const last = session.diagnostics.findLast((each) => unexcused.has(each));
  if (needed.size === 0) last?.notes.push({ span: null, message: ADVICE });
  dropFaultsOfStandard(session, faults, candidates, needed);
  return omissions;
}

/** What only std's own methods stumble over is no fault of the program's, nor a sign of its age. */
function dropFaultsOfStandard(
  session: Session,
  faults: ReadonlyMap<Unit, readonly Diagnostic[]>,
  candidates: ReadonlyMap<Unit, Candidate>,
  needed: ReadonlySet<Diagnostic>,
): void {
  const faultsOf = (isStandard: boolean): Set<Diagnostic> =>
    new Set(
      [...faults].flatMap(([unit, each]) =>
        candidates.get(unit)!.isStandard === isStandard ? each : [],
      ),
    );
  const [ofStandard, ofAuthor] = [faultsOf(true), faultsOf(false)];
  const kept = session.diagnostics.filter(
    (each) => !ofStandard.has(each) || ofAuthor.has(each) || needed.has(each),
  );
  session.diagnostics.splice(0, Infinity, ...kept);
}
