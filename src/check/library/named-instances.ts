/**
 * The `instances` setting, which names instances of generics. An entry gives only the comptime
 * arguments of a function, and a type for each `anytype`:
 *
 *     "NameStack": "Stack([]const u8)"        "Catalog.sumOfIds32": "Catalog.sumOfIds(u32)"
 */
import { CompileError } from "../../syntax/diagnostic.js";
import { parse } from "../../syntax/parse.js";
import { encodeByteString, type ByteString } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { Binding } from "../calls/binding.js";
import { callGeneric, type Argument, type Invocation } from "../calls/invoke.js";
import { fail } from "../core/errors.js";
import { because, Frame } from "../core/frame.js";
import { constant } from "../core/nodes.js";
import { Unit } from "../core/unit.js";
import { typeValue, undefinedValue } from "../core/values.js";
import type { DeclaredFunction } from "../declarations/function.js";
import type { Instance } from "../declarations/instance.js";
import { namespaceOf, type ContainerNamespace } from "../declarations/namespace.js";
import { referenceValue } from "../declarations/references.js";
import { isGenericFunction } from "../declarations/signature.js";
import { evaluateType, evaluateValue } from "../evaluate.js";
import { types } from "../model/intern.js";
import type { PublicDeclaration } from "../model/program.js";
import { instanceParameters } from "../model/public-names.js";
import { isComptimeOnly } from "../model/queries.js";
import type { Value } from "../model/values.js";
import type { Session } from "../session.js";

export interface NamedInstance {
  /** Its expression is read as if it stood in this file. */
  readonly root: ContainerNamespace;
  /** The container that it becomes a member of. */
  readonly host: ContainerNamespace;
  readonly name: ByteString;
  readonly node: syntax.Variable;
}

const REASON = because("an entry of the 'instances' setting must be comptime-known");
const IDENTIFIER = /^[A-Za-z_]\w*$/;

/** The entry as a declaration, so that errors can show it. */
function parseEntry(key: string, name: string, expression: string): syntax.Variable {
  const text = encodeByteString(`const ${name} = ${expression};`);
  const { members } = parse({ path: `instances["${key}"]`, text, comments: [] }).root;
  const [node, extra] = members;
  if (node?.kind !== "variable" || extra !== undefined)
    return fail(extra ?? null, "expected one expression");
  return node;
}

/** The name that an expression such as `a.b(c)` starts with. */
function leadingName(node: syntax.Node): ByteString | null {
  if (node.kind === "identifier") return node.name;
  if (node.kind === "call") return leadingName(node.callee);
  return node.kind === "field" ? leadingName(node.operand) : null;
}

function isGeneric(value: Value | null): boolean {
  if (value?.kind !== "function") return false;
  const { type } = value.declaration;
  return isGenericFunction(type) || isComptimeOnly(type.returnType!);
}

function locate(
  session: Session,
  roots: readonly ContainerNamespace[],
  key: string,
  expression: string,
  earlier: readonly NamedInstance[],
): NamedInstance | null {
  const path = key.split(".");
  if (!path.every((part) => IDENTIFIER.test(part)))
    throw new CompileError(null, `"instances" has the key '${key}', which is not a Zig name`);
  const name = path.pop()!;
  const node = parseEntry(key, name, expression);
  const first = path[0] ?? leadingName(node.value!);
  const declares = (each: ContainerNamespace): boolean =>
    each.declarations.has(first ?? "") ||
    earlier.some((other) => other.host === each && other.name === first);
  const owner = first === "std" ? roots[0] : roots.find(declares);
  if (owner === undefined && first !== null && session.options.isPartial === true) return null;
  const root = owner ?? roots[0]!;
  let host = root;
  for (const part of path) {
    const value = valueOfName(session, host, part, earlier);
    const inner = value?.kind === "type" ? namespaceOf(value.value) : null;
    host = inner ?? fail(node.name, `'${part}' in '${key}' is not a type or a namespace`);
  }
  const taken = host.member(name);
  if (taken?.node.isPublic === true && !isGeneric(taken.value))
    fail(node.name, `'${key}' is the name of a public declaration already`);
  return { root, host, name, node };
}

/** A declaration, or else an earlier entry. */
function valueOfName(
  session: Session,
  host: ContainerNamespace,
  name: ByteString,
  earlier: readonly NamedInstance[],
): Value | null {
  const entry = earlier.find((each) => each.host === host && each.name === name);
  if (entry === undefined) return host.member(name)?.value ?? null;
  return evaluateValue(frameFor(session, session.current, entry), entry.node.value!, null, REASON);
}

const entriesBefore = new WeakMap<NamedInstance, readonly NamedInstance[]>();

export function namedInstancesOf(
  session: Session,
  roots: readonly ContainerNamespace[],
): NamedInstance[] {
  const found: NamedInstance[] = [];
  for (const [key, expression] of Object.entries(session.options.instances ?? {})) {
    const entry = session.attempt(new Unit(""), () =>
      locate(session, roots, key, expression, found),
    );
    if (entry === null) continue;
    entriesBefore.set(entry, [...found]);
    found.push(entry);
  }
  return found;
}

/** In reach are the root's names, `std`, and the earlier entries that the expression mentions. */
function frameFor(session: Session, unit: Unit, entry: NamedInstance): Frame {
  const { root, name, node } = entry;
  let { scope } = root;
  if (!root.declarations.has("std"))
    scope = scope.withValue("std", typeValue(session.files.standardFile("std.zig").owner));
  const earlier = entriesBefore.get(entry) ?? [];
  const words = new Set(node.file.text.slice(node.value!.start).split(/\W+/));
  for (const other of earlier) {
    if (other.host === root && words.has(other.name) && !root.declarations.has(other.name))
      scope = scope.withValue(other.name, valueOfName(session, root, other.name, earlier)!);
  }
  return new Frame(session, unit, name, scope, REASON);
}

/** A run-time parameter needs only a type, which `undefined` takes from the parameter. */
function argumentsFor(frame: Frame, declaration: DeclaredFunction, call: syntax.Call): Argument[] {
  const wanted = instanceParameters(declaration);
  if (wanted.length !== call.arguments.length) {
    const names = wanted.map(({ name }) => name?.text ?? "_").join(", ");
    const what = "the comptime arguments and a type for each anytype";
    fail(call, `expected ${wanted.length} argument(s), ${what}: (${names})`);
  }
  return declaration.node.parameters.map((parameter) => {
    const written = call.arguments[wanted.indexOf(parameter)] ?? null;
    const isType = parameter.type === null && !parameter.isComptime;
    if (written !== null && !isType) return { written, value: null };
    const type = written === null ? types.undefined : evaluateType(frame, written);
    return { written: null, value: constant(undefinedValue(type), written ?? call) };
  });
}

function instantiate(frame: Frame, callee: Value, call: syntax.Call): Instance | Value {
  if (callee.kind !== "function") return fail(call.callee, "expected a function");
  const declaration = callee.declaration as DeclaredFunction;
  if (!isGeneric(callee)) fail(call.callee, `'${declaration.name}' is not generic`);
  const invocation: Invocation = {
    callee: constant(callee, call.callee),
    arguments: argumentsFor(frame, declaration, call),
    span: call,
    calleeSpan: call.callee,
    modifier: "auto",
    isMethod: false,
  };
  frame.comptime = null;
  const binding = new Binding(frame, declaration, invocation, null, false);
  const made = callGeneric(frame, binding, invocation);
  return made.kind === "constant" ? made.value : declaration.instances.get(binding.key)!;
}

export function checkNamedInstance(
  session: Session,
  unit: Unit,
  entry: NamedInstance,
): PublicDeclaration["item"] {
  const { root, name, node } = entry;
  const frame = frameFor(session, unit, entry);
  const written = node.value!;
  frame.naming = { node: written, name };
  const made =
    written.kind === "call"
      ? instantiate(frame, evaluateValue(frame, written.callee, null, REASON), written)
      : evaluateValue(frame, written, null, REASON);
  if (!("kind" in made)) {
    session.reference(unit, made.unit, written);
    return { kind: "instance", instance: made };
  }
  if (made.kind === "function" && !isGeneric(made)) {
    const instance = (made.declaration as DeclaredFunction).instance!;
    session.reference(unit, instance.unit, written);
    return { kind: "instance", instance };
  }
  if (made.kind === "function") fail(written, "expected a call with the comptime arguments");
  referenceValue(session, unit, made, written);
  const global = { name, namespace: root, node, type: made.type, value: made };
  if (made.kind === "type") session.namedTypes.push(global);
  return { kind: "global", global };
}
