/** Checks a program from its roots, lazily, as Zig does. */
import { CompileError, type Diagnostic } from "../syntax/diagnostic.js";
import type { ByteString } from "../syntax/source.js";
import { Unit, usersOf } from "./core/unit.js";
import type { ContainerNamespace } from "./declarations/namespace.js";
import { referenceValue } from "./declarations/references.js";
import { collectLibrary } from "./library/collect.js";
import type { CheckedProgram, TestCase } from "./model/program.js";
import type { Value } from "./model/values.js";
import type { CheckOptions } from "./options.js";
import { Session } from "./session.js";

export type { CheckOptions } from "./options.js";

/** Throws a `CompileError` only when the root file cannot be read or parsed. */
export function checkProgram(options: CheckOptions): CheckedProgram {
  const session = new Session(options);
  const root = session.files.loadRoot();
  const further = options.goal === "library" ? (options.furtherPaths ?? []) : [];
  const roots = [...new Set([root, ...further.map((each) => session.files.loadFurther(each))])];
  const lookup = (relativePath: string, name: ByteString): Value | null =>
    lookUpInStandardLibrary(session, relativePath, name);

  const isSound = session.diagnostics.length === 0;
  if (isSound) session.drain();
  if (isSound && options.goal !== "tests" && hasMain(root)) lookup("start.zig", "start");
  const library = isSound && options.goal === "library" ? collectLibrary(session, roots) : null;
  const [firstLog, ...otherLogs] = session.compileLogSites;
  if (firstLog !== undefined && session.diagnostics.length === 0) {
    const notes = otherLogs.map((span) => ({ span, message: "also here" }));
    const error = new CompileError(firstLog, "found compile log statement", notes);
    session.report(new Unit(""), error);
  }
  sortByPosition(session.diagnostics);
  return {
    mode: options.mode,
    root,
    roots,
    diagnostics: session.diagnostics,
    progress: session.acceptedStatements.size,
    compileLog: session.compileLog,
    tests: collectTests(session),
    publicDeclarations: library?.declarations ?? [],
    omissions: library?.omissions ?? [],
    openedTypes: library?.openedTypes ?? new Set(),
    exportedSymbols: session.exportedSymbols,
    errorNames: session.errorNames,
    namedTypes: session.namedTypes,
    lookup,
  };
}

function hasMain(root: ContainerNamespace): boolean {
  return root.member("main")?.node.isPublic === true;
}

function lookUpInStandardLibrary(session: Session, path: string, name: ByteString): Value | null {
  const unit = new Unit("");
  const value = session.attempt(unit, () => {
    const member = session.files.standardFile(path).member(name);
    if (member === null) throw new CompileError(null, `std's '${path}' has no member '${name}'`);
    const found = member.value;
    if (found !== null) referenceValue(session, unit, found, member.node.name!);
    return found;
  });
  session.drain();
  if (session.options.toleratesFaults === true) return value;
  return session.failedUnits.some((failed) => usersOf(failed).has(unit)) ? null : value;
}

function collectTests(session: Session): TestCase[] {
  const faults = new Map(
    session.tests.map(({ instance }) => [instance.unit, new Set<Diagnostic>()]),
  );
  if (faults.size > 0) {
    for (const failed of session.failedUnits) {
      const diagnostic = session.diagnosticOf(failed.failure!);
      for (const user of usersOf(failed)) faults.get(user)?.add(diagnostic);
    }
  }
  return session.tests.map(({ name, instance }) => ({
    name,
    instance,
    diagnostics: [...faults.get(instance.unit)!],
  }));
}

/** Zig lists errors by file and position, whatever the order in which it found them. */
function sortByPosition(diagnostics: Diagnostic[]): void {
  diagnostics.sort(({ span: first }, { span: second }) => {
    if (first === null || second === null) return Number(first === null) - Number(second === null);
    if (first.file === second.file) return first.main - second.main;
    return first.file.path < second.file.path ? -1 : 1;
  });
}
