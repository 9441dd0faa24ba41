/** Says how the plan holds a type, a variable or a function's values, and why. `check --explain` prints it. */
import type { Block, Local } from "../check/model/nodes.js";
import type { FunctionInstance, Namespace } from "../check/model/program.js";
import { typeName } from "../check/model/type-name.js";
import type { Type } from "../check/model/types.js";
import { pointerIn } from "../ir/casts.js";
import { carriesWord, isPacked, isWord } from "../ir/forms.js";
import { bodiesOf } from "../ir/program.js";
import { forEachNode, localsDeclaredBy } from "../ir/walk.js";
import { CompileError } from "../syntax/diagnostic.js";
import { renderLocation } from "../syntax/render.js";
import { decodeByteString, type Span } from "../syntax/source.js";
import type { LoweredProgram, Plan } from "./plan.js";

export interface Explanation {
  /** As the author would write it: `Span`, `Parser.next`. */
  readonly name: string;
  /** The declaration. */
  readonly span: Span;
  readonly lines: readonly string[];
}

function because(cause: Span | null, otherwise: string): string {
  return cause === null ? otherwise : `because of ${renderLocation(cause)}`;
}

function widthLine(name: string, type: Type, isWide: boolean, cause: Span | null): string[] {
  if (!carriesWord(type)) return [];
  const verb = isWord(type) ? "is" : "holds";
  if (!isWide)
    return [`${name} ${verb} a plain number, since nothing was found to make it larger than 2^52`];
  return [
    `${name} ${verb} a WideUsize ${because(cause, "because of --wide-usize, or of what is stored in it")}`,
  ];
}

function typeLines({ plan, reachable }: LoweredProgram, name: string, type: Type): string[] {
  if (type.kind !== "struct" && type.kind !== "union") return [];
  const { types, widths } = plan;
  if (isPacked(type)) return [`${name} is an integer, since it is packed`];
  const fromJavaScript = "because JavaScript can reach it";
  const lines = [
    plan.needsCopy(type)
      ? `${name} is copied where a copy could be told apart: it changes in place ${because(types.mutated.causeOf(type), fromJavaScript)}`
      : `${name} is never copied, since nothing changes one in place`,
  ];
  if (types.isAddressed(type))
    lines.push(
      `a store to a ${name} keeps the object: a pointer may watch it ${because(types.addressed.causeOf(type), "because of a cast")}`,
    );
  if (types.isByteBacked(type))
    lines.push(
      `an allocated ${name} is a view of the allocator's bytes ${because(types.byteBacked.causeOf(type), "")}`,
    );
  else if (types.isReinterpreted(type))
    lines.push(
      `${name} may be seen as bytes ${because(types.reinterpreted.causeOf(type), "because of a cast of an opaque pointer")}`,
    );
  if (types.isLocated(type))
    lines.push(
      `a pointer to a ${name} knows its address ${because(types.located.causeOf(type), "because a part of it has one")}`,
    );
  if (types.isAllocatedInRuns(type)) {
    const reason = types.isPlainElement(type)
      ? "since it is large or holds more than numbers"
      : because(types.keptElements.causeOf(type), fromJavaScript);
    lines.push(
      plan.isFlat(type)
        ? `allocated elements of ${name} stay flat in bytes`
        : `each allocated element of ${name} is an object ${reason}`,
    );
  }
  const signed = type.kind === "struct" ? plan.signedWords.fieldsOf(type) : [];
  type.fields.forEach((field, index) => {
    if (field.isComptime) return;
    const own = `${name}.${field.name}`;
    if (!reachable.hasField(type, index)) lines.push(`${own} is left out, since nothing reads it`);
    else
      lines.push(
        ...widthLine(own, field.type, widths.ofField(type, index), widths.causeOf([type, index])),
      );
    if (signed.includes(field))
      lines.push(`${own} is held as signed 32-bit words, since hot code stores all its bits`);
  });
  return lines;
}

function variableLines(
  { widths, variables, copiedParameters, borrowers }: Plan,
  name: string,
  local: Local,
): string[] {
  const lines = widthLine(name, local.type, widths.ofLocal(local), widths.causeOf(local));
  if (variables.of(local).needsCell) lines.push(`${name} is in a Box, since its address is taken`);
  if (borrowers.has(local))
    lines.push(`${name} shares the object that it was read from, which does not change meanwhile`);
  if (copiedParameters.has(local))
    lines.push(`${name} is copied on entry, since JavaScript's object may change during the call`);
  return lines;
}

function functionLines(
  { plan }: LoweredProgram,
  name: string,
  instance: FunctionInstance,
  body: Block,
): string[] {
  const locals = [...instance.parameters];
  const copies: string[] = [];
  forEachNode(body, (node) => {
    locals.push(...localsDeclaredBy(node));
    if (node.kind === "copy")
      copies.push(`${name} copies a ${typeName(node.type)} at ${renderLocation(node.span)}`);
  });
  const { widths } = plan;
  return [
    ...widthLine(
      `the result of ${name}`,
      instance.returnType,
      widths.ofResult(instance),
      widths.causeOf(instance),
    ),
    ...locals.flatMap((local) =>
      local.name === null ? [] : variableLines(plan, `${name}.${local.name}`, local),
    ),
    ...copies,
  ];
}

function pathOf(namespace: Namespace): string[] {
  return namespace.parent === null
    ? []
    : [...pathOf(namespace.parent), namespace.name ?? "(anonymous)"];
}

/** One for each function, global and type that the program uses. An instance of a generic has its own. */
export function explain(program: LoweredProgram): Explanation[] {
  const { reachable, plan, roots } = program;
  const found: Explanation[] = [];
  const add = (name: string, span: Span, lines: readonly string[]): void => {
    found.push({
      name: decodeByteString(name),
      span,
      lines: [...new Set(lines)].map(decodeByteString),
    });
  };
  const used = new Set(roots.types);
  for (const tree of reachable.trees())
    forEachNode(tree, (node) => used.add(pointerIn(node.type)?.child ?? node.type));
  for (const [instance, body] of bodiesOf(reachable)) {
    const name = [...pathOf(instance.namespace), instance.name].join(".");
    add(name, instance.node, functionLines(program, name, instance, body));
  }
  for (const global of reachable.globals.keys()) {
    const name = [...pathOf(global.namespace), global.name].join(".");
    add(
      name,
      global.node,
      widthLine(name, global.type, plan.widths.ofGlobal(global), plan.widths.causeOf(global)),
    );
  }
  for (const type of used) {
    const namespace = "namespace" in type ? type.namespace : null;
    if (namespace === null) continue;
    const name = pathOf(namespace).join(".") || (namespace.name ?? "");
    try {
      add(name, namespace.span, typeLines(program, name, type));
    } catch (thrown) {
      // Zig never resolves a type that is only pointed at, so it may be faulty.
      if (!(thrown instanceof CompileError)) throw thrown;
    }
  }
  return found;
}

/** The lines about a declaration, or about one field or local of it. Null if nothing has that name. */
export function explainName(program: LoweredProgram, wanted: string): string[] | null {
  const all = explain(program);
  const isNamed = (name: string, suffix: string): boolean =>
    name === suffix || name.endsWith(`.${suffix}`);
  const own = all.filter(({ name }) => isNamed(name, wanted));
  if (own.length > 0) {
    const lines = own.flatMap(({ name, lines }) =>
      lines.length > 0
        ? lines
        : [`${name} needs no choice: each value in it has its type's one form`],
    );
    return [...new Set(lines)];
  }
  const parts = all.flatMap(({ lines }) =>
    lines.filter((line) => line.includes(".") && isNamed(line.split(" ")[0]!, wanted)),
  );
  return parts.length === 0 ? null : [...new Set(parts)];
}
