/** Everything that one compilation shares: files, the work queue, errors and interned things. */
import { splitKnown, type LanguageType } from "../std/known.js";
import { DEFAULT_RELEASE, type Release } from "../std/release.js";
import { CompileError, type Diagnostic } from "../syntax/diagnostic.js";
import { LIMITS, faultAt, limitError } from "../syntax/limits.js";
import { decodeByteString, type ByteString, type Span } from "../syntax/source.js";
import { fail, placeError } from "./core/errors.js";
import { enforce, resetComptimeMemory } from "./core/limits.js";
import { Unit } from "./core/unit.js";
import { FileSet } from "./declarations/files.js";
import type { Instance } from "./declarations/instance.js";
import { namespaceOf, type ContainerNamespace } from "./declarations/namespace.js";
import type { CaseTable } from "./flow/switch-cases.js";
import type { Global } from "./model/program.js";
import type { ContainerType, Type } from "./model/types.js";
import type { TypeValue, Value } from "./model/values.js";
import type { CheckOptions } from "./options.js";

const MOST_REFERENCES = 100;

export class Session {
  readonly options: CheckOptions;
  readonly release: Release;
  readonly files: FileSet;
  readonly diagnostics: Diagnostic[] = [];
  readonly failedUnits: Unit[] = [];
  /** Only those outside std. */
  readonly acceptedStatements = new Set<Span>();
  readonly compileLog: string[] = [];
  readonly compileLogSites = new Set<Span>();
  readonly errorNames: ByteString[] = [];
  readonly namedTypes: Global[] = [];
  readonly exportedSymbols = new Map<ByteString, Value>();
  readonly tests: { readonly name: ByteString; readonly instance: Instance }[] = [];
  readonly strings = new Map<ByteString, Value>();
  /** Containers by the syntax that makes them, then by what they capture. */
  readonly containers = new Map<Span, Map<string, ContainerType>>();
  readonly caseTables = new Map<Span, Map<Type, CaseTable>>();
  readonly typeInformation = new Map<Type, Value>();
  /** The unit being analysed, which is the user of whatever is resolved on demand. */
  current = new Unit("");
  private instantiations = 0;
  private exhaustion: CompileError | null = null;
  callDepth = 0;
  private readonly errorNumbers = new Map<ByteString, number>();
  private readonly builtinTypes = new Map<string, Type>();
  private readonly reported = new Map<CompileError, Diagnostic>();
  private readonly errorOwners = new Map<CompileError, Unit>();
  private readonly queue: Unit[] = [];

  constructor(options: CheckOptions) {
    resetComptimeMemory();
    this.options = options;
    this.release = options.release ?? DEFAULT_RELEASE;
    this.files = new FileSet(this);
  }

  /** Gives the depth of something generic that `maker` has just made. */
  countInstantiation(maker: Unit, span: Span): number {
    enforce("instantiationDepth", maker.depth + 1, span);
    if (++this.instantiations > LIMITS.instantiations.most) {
      // One error serves for all, since whatever comes next fails through no fault of its own.
      throw (this.exhaustion ??= limitError("instantiations", span));
    }
    return maker.depth + 1;
  }

  errorNumber(name: ByteString): number {
    let number = this.errorNumbers.get(name);
    if (number === undefined) this.errorNumbers.set(name, (number = this.errorNames.push(name)));
    return number;
  }

  /** A type of `std.builtin`, by its dotted path. */
  builtinType(path: LanguageType): Type {
    let type = this.builtinTypes.get(path);
    if (type === undefined) {
      const [file, names] = splitKnown(this.release.locate(`builtin.zig ${path}`));
      let namespace: ContainerNamespace | null = this.files.standardFile(file);
      for (const name of names) {
        const member = namespace?.member(name) ?? fail(null, `std.builtin is missing '${path}'`);
        type = (member.value as TypeValue).value;
        namespace = namespaceOf(type);
      }
      this.builtinTypes.set(path, type!);
    }
    return type!;
  }

  /** Records that `user` needs `unit`, and sees that its work gets done. */
  reference(user: Unit | null, unit: Unit, span: Span | null): void {
    if (user !== null && user !== unit) {
      if (!unit.isQueued) unit.depth ||= user.depth;
      unit.users.add(user);
      if (span !== null && !unit.isQueued) unit.firstUse ??= { unit: user, span };
    }
    if (unit.isQueued || unit.work === null) return;
    unit.isQueued = true;
    this.queue.push(unit);
  }

  /** Runs a unit's analysis now, on behalf of the current one. */
  within<Result>(unit: Unit, span: Span | null, analyse: () => Result): Result {
    const outer = this.current;
    if (outer !== unit) {
      unit.users.add(outer);
      if (span !== null && !unit.isQueued) unit.firstUse ??= { unit: outer, span };
    }
    unit.depth ||= outer.depth;
    this.current = unit;
    try {
      return analyse();
    } catch (error) {
      if (error instanceof CompileError && !this.errorOwners.has(error)) {
        this.errorOwners.set(error, unit);
      }
      throw error;
    } finally {
      this.current = outer;
    }
  }

  /** Runs analysis whose failure is reported rather than passed on. */
  attempt<Result>(unit: Unit, analyse: () => Result): Result | null {
    const outer = this.current;
    this.current = unit;
    try {
      return analyse();
    } catch (error) {
      const fault = unit.span === null ? error : faultAt(error, unit.span);
      if (!(fault instanceof CompileError)) throw fault;
      if (unit.span !== null) placeError(fault, unit.span);
      this.report(unit, fault);
      return null;
    } finally {
      this.current = outer;
    }
  }

  drain(): void {
    // Work adds more work, which this loop then reaches too.
    for (const unit of this.queue) {
      this.attempt(unit, unit.work!);
      if (this.exhaustion !== null) break;
    }
    this.queue.length = 0;
  }

  report(unit: Unit, error: CompileError): void {
    if (unit.failure === null) this.failedUnits.push(unit);
    unit.failure = error;
    if (this.reported.has(error)) return;
    const { span, message, notes } = error.diagnostic;
    const references: Diagnostic["references"] = [];
    const seen = new Set<Unit>();
    let use = (this.errorOwners.get(error) ?? unit).firstUse;
    for (
      ;
      use !== null && !seen.has(use.unit) && seen.size < MOST_REFERENCES;
      use = use.unit.firstUse
    ) {
      seen.add(use.unit);
      if (use.unit.name !== "") references.push({ name: readable(use.unit.name), span: use.span });
    }
    const diagnostic: Diagnostic = {
      span,
      message: readable(message),
      notes: notes.map((each) => ({ span: each.span, message: readable(each.message) })),
      references,
    };
    this.reported.set(error, diagnostic);
    this.diagnostics.push(diagnostic);
  }

  diagnosticOf(error: CompileError): Diagnostic {
    return this.reported.get(error)!;
  }
}

/** The parser's messages are text already; the checker's are bytes. */
function readable(message: string): string {
  if (/[\u0100-\uffff]/.test(message)) return message;
  const text = decodeByteString(message);
  return /\p{Surrogate}/u.test(text) ? message : text;
}
