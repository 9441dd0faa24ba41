/** Inferred error sets, and the questions about sets that may have to resolve one. */
import type { ByteString, Span } from "../../syntax/source.js";
import { CompileError } from "../../syntax/diagnostic.js";
import { fail, quoted, unplacedErrors } from "../core/errors.js";
import type { DeclaredFunction } from "../declarations/function.js";
import type { Instance } from "../declarations/instance.js";
import { errorSetType, nextTypeId, types } from "../model/intern.js";
import { inferredSetNames } from "../model/type-name.js";
import type { ErrorSetType } from "../model/types.js";

/**
 * While its function is being checked the set is open, and takes in whatever is coerced to it.
 * Other inferred sets are only noted then, so that no body is checked before it has to be.
 */
export class InferredErrorSet implements ErrorSetType {
  readonly kind = "error_set";
  readonly id = nextTypeId();
  isOpen = false;
  private readonly declaration: DeclaredFunction;
  /** Null for the set of a comptime call, which has no instance. */
  private readonly instance: (() => Instance | null) | null;
  private readonly parts = new Set<ErrorSetType>();
  private resolved: readonly ByteString[] | null | undefined = undefined;

  constructor(declaration: DeclaredFunction, instance: (() => Instance | null) | null) {
    this.declaration = declaration;
    this.instance = instance;
    const result = (): ByteString =>
      `@typeInfo(@TypeOf(${declaration.qualifiedName})).@"fn".return_type.?`;
    inferredSetNames.set(this, () => `@typeInfo(${result()}).error_union.error_set`);
  }

  include(set: ErrorSetType): void {
    if (set !== this) this.parts.add(set);
  }

  /** For the later phases, which run only once every error has been reported. */
  get names(): readonly ByteString[] | null {
    if (this.resolved !== undefined) return this.resolved;
    try {
      return this.resolve(null);
    } catch (error) {
      if (error instanceof CompileError) return null;
      throw error;
    }
  }

  resolve(span: Span | null): readonly ByteString[] | null {
    if (this.resolved !== undefined) return this.resolved;
    const names = new Set<ByteString>();
    const sets = new Set<ErrorSetType>([this]);
    for (const set of sets) {
      if (set instanceof InferredErrorSet && set.resolved === undefined) {
        if (!set.finish(span)) set.failUnresolved(span);
        for (const part of set.parts) sets.add(part);
      } else if (set.names === null) return (this.resolved = null);
      else for (const name of set.names) names.add(name);
    }
    return (this.resolved = [...names]);
  }

  /** False too when only a function that is still being checked could tell. */
  isKnownEmpty(span: Span): boolean {
    const sets = new Set<ErrorSetType>([this]);
    for (const set of sets) {
      if (set instanceof InferredErrorSet && set.resolved === undefined) {
        if (!set.finish(span)) return false;
        for (const part of set.parts) {
          if (part instanceof InferredErrorSet) sets.add(part);
          else if (part.names?.length !== 0) return false;
        }
      } else if (set.names?.length !== 0) return false;
    }
    return true;
  }

  private finish(span: Span | null): boolean {
    if (this.isOpen) return false;
    if (this.instance === null) return true;
    const instance = this.instance();
    if (instance === null) {
      const type = quoted(this.declaration.type);
      fail(span, `cannot resolve inferred error set of generic function type ${type}`);
    }
    instance.ensureChecked(span);
    return true;
  }

  private failUnresolved(span: Span | null): never {
    const subject = `inferred error set of function '${this.declaration.qualifiedName}'`;
    const error = new CompileError(span, `${subject} depends on itself here`);
    if (span === null) unplacedErrors.add(error);
    throw error;
  }
}

/** Null for `anyerror`. */
export function errorNamesOf(set: ErrorSetType, span: Span | null): readonly ByteString[] | null {
  return set instanceof InferredErrorSet ? set.resolve(span) : set.names;
}

export function isEmptySet(set: ErrorSetType, span: Span): boolean {
  return set instanceof InferredErrorSet ? set.isKnownEmpty(span) : set.names?.length === 0;
}

/** Whether any error at all may be coerced to the set, with nothing resolved. */
export function acceptsEveryError(set: ErrorSetType): boolean {
  return set === types.anyerror || (set instanceof InferredErrorSet && set.isOpen);
}

/** The errors of `source` that `destination` lacks; null when `source` is the global set. */
export function missingErrors(
  destination: ErrorSetType,
  source: ErrorSetType,
): readonly ByteString[] | null {
  if (destination === source || destination === types.anyerror) return [];
  if (destination instanceof InferredErrorSet && destination.isOpen) {
    destination.include(source);
    return [];
  }
  const allowed = errorNamesOf(destination, null);
  if (allowed === null) return [];
  return errorNamesOf(source, null)?.filter((name) => !allowed.includes(name)) ?? null;
}

export function mergeErrorSets(first: ErrorSetType, second: ErrorSetType): ErrorSetType {
  if (first === types.anyerror || second === types.anyerror) return types.anyerror;
  const [left, right] = [errorNamesOf(first, null), errorNamesOf(second, null)];
  return left === null || right === null ? types.anyerror : errorSetType([...left, ...right]);
}

/** As `mergeErrorSets`, but keeps a set that already holds the other. */
export function peerErrorSet(first: ErrorSetType, second: ErrorSetType): ErrorSetType {
  if (missingErrors(first, second)?.length === 0) return first;
  if (missingErrors(second, first)?.length === 0) return second;
  return mergeErrorSets(first, second);
}
