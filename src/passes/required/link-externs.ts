/**
 * Across a C interface each side declares its own types, and only their layouts have to agree. Here
 * a value has its type's form, so it is converted where it crosses.
 */
import { bitSizeOf, hasDefinedLayout } from "../../check/layout.js";
import { optionalType } from "../../check/model/intern.js";
import type { Block, Builtin, Call, Expression } from "../../check/model/nodes.js";
import type { CheckedProgram } from "../../check/model/program.js";
import { typeName } from "../../check/model/type-name.js";
import type { Type } from "../../check/model/types.js";
import { castPointer } from "../../ir/build.js";
import { neutralSignature, OPAQUE_POINTER, pointerIn } from "../../ir/casts.js";
import { directCallee, rewriteTree } from "../../ir/walk.js";
import type { FunctionContext } from "../pass.js";

function convert(value: Expression, type: Type): Expression {
  const { span, type: given } = value;
  if (given === type || given.kind === "noreturn") return value;
  if (type.kind === "void") return { kind: "block", type, span, label: null, statements: [value] };
  if (pointerIn(given) !== null && pointerIn(type) !== null) return castPointer(value, type);
  const isPlain = (each: Type): boolean => pointerIn(each) === null && hasDefinedLayout(each);
  if (isPlain(given) && isPlain(type) && bitSizeOf(given) === bitSizeOf(type)) {
    return { kind: "builtin", name: "bitCast", type, span, operands: [value], detail: null };
  }
  if (given.kind === "integer" && type.kind === "integer") {
    return { kind: "builtin", name: "intCast", type, span, operands: [value], detail: null };
  }
  const cause = `passing '${typeName(given)}' as '${typeName(type)}' between an extern function and its export`;
  return { kind: "unsupported", type, span, cause };
}

/** A call of an `extern` function that an `export` with another signature defines. */
function linkedCall(call: Call, program: CheckedProgram): Expression | null {
  const declared = directCallee(call);
  if (
    declared?.node.kind !== "function" ||
    declared.node.modifier !== "extern" ||
    declared.node.library === "zig2ts"
  )
    return null;
  const symbol = program.exportedSymbols.get(declared.name);
  const target = symbol?.kind === "pointer" ? symbol.target : symbol;
  const callee = target?.kind === "function" ? target.declaration.instance : null;
  if (callee === null || callee === declared) return null;
  const { parameters, returnType } = callee;
  if (parameters.length > call.arguments.length) {
    const cause = `a call with fewer arguments than the exported function '${callee.name}' takes`;
    return { kind: "unsupported", type: call.type, span: call.span, cause };
  }
  const values = call.arguments.map((value, index) =>
    convert(value, parameters[index]?.type ?? value.type),
  );
  return convert({ ...call, type: returnType, callee, arguments: values }, call.type);
}

/** Sends a C function to and from an integer through an opaque pointer. */
function addressCast(node: Builtin): Expression | null {
  const [operand] = node.operands;
  const type =
    node.name === "intFromPtr" ? operand!.type : node.name === "ptrFromInt" ? node.type : null;
  const pointer = type && pointerIn(type);
  if (pointer === null || neutralSignature(pointer) === null) return null;
  const opaque = pointer === type ? OPAQUE_POINTER : optionalType(OPAQUE_POINTER);
  return node.name === "intFromPtr"
    ? { ...node, operands: [castPointer(operand!, opaque)] }
    : castPointer({ ...node, type: opaque }, node.type);
}

export function linkExterns(body: Block, { checked }: FunctionContext): void {
  rewriteTree(body, (node) => {
    if (node.kind === "call") return linkedCall(node, checked);
    return node.kind === "builtin" ? addressCast(node) : null;
  });
}
