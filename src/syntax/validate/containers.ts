/** Containers: the names of their members, and what each kind of container allows in a field. */
import type { ByteString, Span } from "../source.js";
import type * as syntax from "../tree.js";
import {
  attempt,
  fail,
  mainToken,
  note,
  report,
  rootContext,
  tokenIn,
  UNTYPED,
  type Context,
} from "./context.js";
import { visit, visitConstants } from "./expressions.js";
import { visitFunction, visitGlobal, visitTest } from "./functions.js";
import { findLocal, isDiscardName, rejectPrimitiveName } from "./names.js";

type Field = syntax.ContainerField;

/** Members that must differ in name share a `what`. */
function identify(
  member: syntax.Member,
  keyword: string,
): [what: string, name: ByteString, Span] | null {
  if (member.kind === "comptime" || member.name === null) return null;
  if (member.kind !== "test") return [`${keyword} member name`, member.name.text, member.name];
  const { name } = member;
  return name.kind === "string" ? ["test name", name.value, name] : ["decltest", name.name, name];
}

function reportDuplicates(node: syntax.Container, context: Context): void {
  const groups = new Map<string, Span[]>();
  for (const member of node.members) {
    const identity = identify(member, node.keyword);
    if (identity === null) continue;
    const message = `duplicate ${identity[0]} '${identity[1]}'`;
    groups.set(message, [...(groups.get(message) ?? []), identity[2]]);
  }
  for (const [message, [first, ...others]] of groups) {
    if (others.length === 0) continue;
    const what = /^duplicate (test|decltest) /.exec(message)?.[1] ?? "name";
    const notes = others.map((span) => note(span, `duplicate ${what} here`));
    report(context, first!, message, ...notes, note(node, `${node.keyword} declared here`));
  }
}

function collectDeclarations(node: syntax.Container, context: Context): Map<ByteString, Span> {
  const declarations = new Map<ByteString, Span>();
  for (const member of node.members) {
    if (member.kind !== "function" && member.kind !== "variable") continue;
    const { name } = member;
    if (name === null) {
      report(context, member, "missing function name");
      continue;
    }
    attempt(context, () => rejectPrimitiveName(name));
    const local = findLocal(name.text, context.scope);
    if (local !== null) {
      const message = `declaration '${name.text}' shadows ${local.role} from outer scope`;
      report(context, name, message, note(local.name, "previous declaration here"));
    }
    if (!declarations.has(name.text)) declarations.set(name.text, member);
  }
  return declarations;
}

function rejectComptime(field: Field, message: string): void {
  if (field.isComptime) fail(tokenIn(field, "comptime"), message);
}

function checkComptimeDefault(field: Field): void {
  if (field.value === null)
    rejectComptime(field, "comptime field without default initialization value");
}

function checkTuple(node: syntax.Container, unnamed: Field, context: Context): void {
  if (context.scope === null) fail(unnamed, "file cannot be a tuple");
  if (node.layout !== "auto") fail(node, `${node.layout} tuples are not supported`);
  if (node.argument !== null) fail(node.argument, "tuple does not support backing integer type");
  for (const member of node.members) {
    if (member.kind !== "container_field") {
      fail(
        member,
        "tuple declarations cannot contain declarations",
        note(unnamed, "tuple field here"),
      );
    }
    if (member.name !== null) fail(member.name, "tuple field has a name");
    if (member.alignment !== null) fail(mainToken(member), "tuple field has alignment");
    if (member.value !== null && !member.isComptime) {
      fail(mainToken(member), "non-comptime tuple field has default initialization value");
    }
    checkComptimeDefault(member);
    visitConstants(context, member.type, member.value);
  }
}

function checkStructField(field: Field, node: syntax.Container): void {
  if (node.layout === "packed" && field.alignment !== null) {
    fail(field.alignment, "unable to override alignment of packed struct fields");
  }
  if (node.layout !== "auto")
    rejectComptime(field, `${node.layout} struct fields cannot be marked comptime`);
  checkComptimeDefault(field);
}

function checkUnionField(field: Field, node: syntax.Container): void {
  if (field.name === null) fail(mainToken(field), "union field missing name");
  rejectComptime(field, "union fields cannot be marked comptime");
  if (field.type === null && node.argument === null && !node.infersTag) {
    fail(field, "union field missing type");
  }
  if (node.layout === "packed" && field.alignment !== null) {
    fail(field.alignment, "unable to override alignment of packed union fields");
  }
  if (field.value === null) return;
  const where = note(field.value, "tag value specified here");
  if (node.argument === null)
    fail(node, "explicitly valued tagged union missing integer tag type", where);
  if (!node.infersTag)
    fail(node, "explicitly valued tagged union requires inferred enum tag type", where);
}

function checkEnumField(field: Field, node: syntax.Container, fields: readonly Field[]): void {
  if (field.name === null) fail(mainToken(field), "enum field missing name");
  rejectComptime(field, "enum fields cannot be marked comptime");
  if (field.type !== null) {
    const advice = note(node, "consider 'union(enum)' here to make it a tagged union");
    fail(field.type, "enum fields do not have types", advice);
  }
  if (field.alignment !== null) fail(field.alignment, "enum fields cannot be aligned");
  if (isDiscardName(field.name)) {
    if (field.value !== null) {
      fail(
        field.value,
        "'_' is used to mark an enum as non-exhaustive and cannot be assigned a value",
      );
    }
    if (field !== fields.at(-1)) fail(field, "'_' field of non-exhaustive enum must be last");
    if (node.argument === null) {
      fail(
        node,
        "non-exhaustive enum missing integer tag type",
        note(field, "marked non-exhaustive here"),
      );
    }
  } else if (field.value !== null && node.argument === null) {
    fail(
      node,
      "explicitly valued enum missing integer tag type",
      note(field.value, "tag value specified here"),
    );
  }
}

function checkHeader(node: syntax.Container): void {
  const { keyword, layout, argument } = node;
  if (layout !== "auto" && keyword === "enum") {
    fail(
      tokenIn(node, layout),
      "enums do not support 'packed' or 'extern'; instead provide an explicit integer tag type",
    );
  }
  if (layout !== "auto" && keyword === "opaque") {
    fail(tokenIn(node, layout), "opaque types do not support 'packed' or 'extern'");
  }
  if (keyword === "struct" && layout !== "packed" && argument !== null) {
    fail(argument, "non-packed struct does not support backing integer type");
  }
  if (keyword !== "union" || layout === "auto") return;
  const message = `${layout} union does not support enum tag type`;
  if (layout === "extern" && argument !== null) fail(argument, message);
  if (node.infersTag) fail(tokenIn(node, "enum"), message);
}

function visitDeclaration(member: Exclude<syntax.Member, Field>, context: Context): void {
  if (member.kind === "function") visitFunction(member, context);
  else if (member.kind === "variable") visitGlobal(member, context);
  else if (member.kind === "test") visitTest(member, context);
  else visit(member.operand, context, UNTYPED);
}

export function visitContainer(node: syntax.Container, outer: Context): void {
  const fields = node.members.filter((member) => member.kind === "container_field");
  const unnamed =
    node.keyword === "struct" ? fields.find((field) => field.name === null) : undefined;
  if (unnamed !== undefined) return checkTuple(node, unnamed, outer);

  checkHeader(node);
  const declarations = collectDeclarations(node, outer);
  reportDuplicates(node, outer);
  const context: Context = {
    ...rootContext(outer.release),
    diagnostics: outer.diagnostics,
    inTypeOf: outer.inTypeOf,
    scope: { kind: "namespace", parent: outer.scope, node, declarations },
  };
  visitConstants(context, node.argument);
  for (const member of node.members) {
    if (member.kind !== "container_field") {
      attempt(context, () => visitDeclaration(member, { ...context, inTypeOf: false }));
      continue;
    }
    if (node.keyword === "opaque") fail(member, "opaque types cannot have fields");
    if (node.keyword === "struct") checkStructField(member, node);
    else if (node.keyword === "union") checkUnionField(member, node);
    else checkEnumField(member, node, fields);
    visitConstants(context, member.type, member.alignment, member.value);
  }
}
