/** Declaring names and finding them: shadowing, ambiguity, and locals that go unused. */
import type { ByteString, Span } from "../source.js";
import type * as syntax from "../tree.js";
import { fail, note, report, type Context, type Local, type Scope, type Use } from "./context.js";

// prettier-ignore
const PRIMITIVES = new Set([
  "anyerror", "anyframe", "anyopaque", "bool", "c_char", "c_int", "c_long", "c_longdouble",
  "c_longlong", "c_short", "c_uint", "c_ulong", "c_ulonglong", "c_ushort", "comptime_float",
  "comptime_int", "f128", "f16", "f32", "f64", "f80", "false", "isize", "noreturn", "null", "true",
  "type", "undefined", "usize", "void",
]);
const INTEGER_TYPE = /^[iu]\d+$/;
const WIDEST_INTEGER = 65535;
export const BARE_UNDERSCORE = `'_' used as an identifier without @"_" syntax`;

export function isPrimitive(name: ByteString): boolean {
  return PRIMITIVES.has(name) || INTEGER_TYPE.test(name);
}

function isQuoted(name: syntax.Name): boolean {
  return name.file.text[name.start] === "@";
}

export function isDiscardName(name: syntax.Name): boolean {
  return name.text === "_" && !isQuoted(name);
}

export function isUnderscore(node: syntax.Node): boolean {
  return node.kind === "identifier" && node.name === "_" && !node.quoted;
}

export function rejectPrimitiveName(name: syntax.Name): void {
  if (isQuoted(name) || !isPrimitive(name.text)) return;
  fail(
    name,
    `name shadows primitive '${name.text}'`,
    note(name, `consider using @"${name.text}" to disambiguate`),
  );
}

function rejectShadowing(name: syntax.Name, role: Local["role"], context: Context): void {
  rejectPrimitiveName(name);
  let isOuter = false;
  for (let scope = context.scope; scope !== null; scope = scope.parent) {
    if (scope.kind !== "local") isOuter = true;
    if (scope.kind === "local" && scope.name.text === name.text) {
      const message = isOuter
        ? `${role} '${name.text}' shadows ${scope.role} from outer scope`
        : `redeclaration of ${scope.role} '${name.text}'`;
      fail(name, message, note(scope.name, "previous declaration here"));
    }
    const declaration = scope.kind === "namespace" ? scope.declarations.get(name.text) : undefined;
    if (declaration !== undefined) {
      fail(
        name,
        `${role} shadows declaration of '${name.text}'`,
        note(declaration, "declared here"),
      );
    }
  }
}

/** Checks a new local's name, and gives the context in which it is visible. */
export function declare(
  name: syntax.Name,
  role: Local["role"],
  context: Context,
  isRuntimeVariable = false,
): Context {
  rejectShadowing(name, role, context);
  const scope: Local = {
    kind: "local",
    parent: context.scope,
    name,
    role,
    isRuntimeVariable,
    usedAt: null,
    discardedAt: null,
    isMutated: false,
  };
  return { ...context, scope };
}

/** Reports on the locals that `inner` has and `outer` has not, as they go out of scope. */
export function closeScope(inner: Context, outer: Context): void {
  for (let scope = inner.scope; scope !== null && scope !== outer.scope; scope = scope.parent) {
    if (scope.kind !== "local") continue;
    const { name, role, usedAt, discardedAt } = scope;
    if (usedAt === null && discardedAt === null) {
      report(inner, name, `unused ${role}`);
      continue;
    }
    if (usedAt !== null && discardedAt !== null) {
      report(inner, discardedAt, `pointless discard of ${role}`, note(usedAt, "used here"));
    }
    if (role === "local variable" && !scope.isMutated) {
      report(inner, name, "local variable is never mutated", note(name, "consider using 'const'"));
    }
  }
}

export function findLocal(name: ByteString, from: Scope | null): Local | null {
  for (let scope = from; scope !== null; scope = scope.parent) {
    if (scope.kind === "local" && scope.name.text === name) return scope;
  }
  return null;
}

function useLocal(node: syntax.Identifier, local: Local, use: Use): void {
  if (use.isDiscard === true) local.discardedAt = node;
  else local.usedAt = node;
  if (use.isPlace === true) local.isMutated = true;
}

export function visitIdentifier(node: syntax.Identifier, context: Context, use: Use): void {
  const { name } = node;
  if (!node.quoted) {
    if (name === "_") fail(node, BARE_UNDERSCORE);
    if (PRIMITIVES.has(name)) return;
    if (INTEGER_TYPE.test(name)) {
      if (name.length > 2 && name[1] === "0") {
        fail(node, `primitive integer type '${name}' has leading zero`);
      }
      if (Number(name.slice(1)) > WIDEST_INTEGER) {
        fail(
          node,
          `primitive integer type '${name}' exceeds maximum bit width of ${WIDEST_INTEGER}`,
        );
      }
      return;
    }
  }

  let found: Span | undefined;
  let crossed: syntax.Container | null = null;
  for (let scope = context.scope; scope !== null; scope = scope.parent) {
    if (scope.kind === "namespace") {
      const declaration = scope.declarations.get(name);
      if (declaration !== undefined && found !== undefined) {
        const notes = [note(found, "declared here"), note(declaration, "also declared here")];
        fail(node, "ambiguous reference", ...notes);
      }
      found ??= declaration;
      crossed = scope.node;
    } else if (scope.kind === "local" && scope.name.text === name) {
      useLocal(node, scope, use);
      if (!scope.isRuntimeVariable || context.inTypeOf) return;
      if (crossed !== null) {
        fail(
          node,
          `mutable '${name}' not accessible from here`,
          note(scope.name, "declared mutable here"),
          note(crossed, "crosses namespace boundary here"),
        );
      }
      if (use.isReturned === true && use.isPlace === true) {
        fail(
          node,
          `returning address of expired local variable '${name}'`,
          note(scope.name, "declared runtime-known here"),
        );
      }
      return;
    }
  }
  if (found === undefined) fail(node, `use of undeclared identifier '${name}'`);
}
