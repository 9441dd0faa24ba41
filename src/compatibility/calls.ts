/** Calls that older releases read differently. */
import { type Invocation, invoke } from "../check/calls/invoke.js";
import type { Frame } from "../check/core/frame.js";
import { checkAs } from "../check/evaluate.js";
import { memberPlace } from "../check/expressions/identifiers.js";
import { load } from "../check/expressions/places.js";
import type { Expression } from "../check/model/nodes.js";
import type * as syntax from "../syntax/tree.js";
import { pointsAtComptimeOnly } from "./comptime-pointers.js";
import { type Layer, callMember, isStandardFile } from "./layer.js";
import { tuple } from "./syntax/nodes.js";

/** Whether the argument is a tuple already: a literal, or loose arguments being passed on. */
function isPacked(frame: Frame, node: syntax.Node): boolean {
  if (node.kind === "array_literal" || node.kind === "struct_literal") return node.type === null;
  if (node.kind !== "identifier") return false;
  let scope: Frame["scope"] | null = frame.scope;
  while (scope !== null && scope.name !== node.name) scope = scope.parent;
  const type = (scope?.value ?? scope?.local)?.type;
  return type?.kind === "struct" && type.isTuple;
}

/** `warn("{} {}", a, b)` becomes `warn("{} {}", .{ a, b })`. */
function packLooseArguments(frame: Frame, call: Invocation): Invocation | null {
  const { callee } = call;
  if (callee.kind !== "constant" || callee.value.kind !== "function") return null;
  const { node, namespace } = callee.value.declaration;
  const last = node.parameters.at(-1);
  if (last?.type !== null) return null;
  const isStandard = namespace.file.moduleName === "std";
  if (isStandard ? last.name?.text !== "args" : last.file.text[last.end - 1] !== ".") return null;
  const fixed = node.parameters.length - 1;
  const loose = call.arguments.slice(fixed).map(({ written }) => written!);
  if (call.arguments.length < fixed) return null;
  if (loose.length === 1 && isPacked(frame, loose[0]!)) return null;
  const packed = { written: tuple(call.span, loose), value: null };
  return { ...call, arguments: [...call.arguments.slice(0, fixed), packed] };
}

/** In `Generator.init(seed).next()`, the unnamed generator could be changed. */
function withMutableReceiver(
  frame: Frame,
  node: syntax.Call,
  call: Invocation,
  layer: Layer,
): Invocation | null {
  const [receiver, ...others] = call.arguments;
  if (!call.isMethod || node.callee.kind !== "field" || call.callee.type.kind !== "function")
    return null;
  if (!["call", "struct_literal", "grouped", "try"].includes(node.callee.operand.kind)) return null;
  const [given, wanted] = [receiver!.value!.type, call.callee.type.parameters[0]!.type];
  if (given.kind !== "pointer" || !given.isConst || wanted?.kind !== "pointer" || wanted.isConst) {
    return null;
  }
  const value = callMember(frame, layer.helper(frame, "temporary"), [receiver!.value!], node);
  return { ...call, arguments: [{ written: null, value }, ...others] };
}

/** Many functions of std have only gained an `Io` parameter. */
export function withIo(frame: Frame, call: Invocation, layer: Layer): Invocation | null {
  const { callee } = call;
  if (callee.kind !== "constant" || callee.value.kind !== "function") return null;
  const { namespace, type } = callee.value.declaration;
  if (namespace.file.moduleName !== "std" || type.parameters.length !== call.arguments.length + 1)
    return null;
  const index = type.parameters.findIndex(
    (each) => each.type && isStandardFile(each.type, "Io.zig"),
  );
  if (index === -1) return null;
  const value = load(frame, memberPlace(layer.helper(frame, "io"), call.span));
  return { ...call, arguments: call.arguments.toSpliced(index, 0, { written: null, value }) };
}

export function olderCall(
  frame: Frame,
  node: syntax.Call,
  call: Invocation,
  release: number,
  layer: Layer,
): Expression | null {
  const result = call.callee.type.kind === "function" ? call.callee.type.returnType : null;
  if (frame.comptime === null && result?.kind === "pointer" && pointsAtComptimeOnly(result))
    return invoke(frame, { ...call, modifier: "compile_time" });
  if (release > 9) return null;
  const { callee } = call;
  // `u32(x)` was the spelling of `@as(u32, x)`.
  if (release === 5 && callee.kind === "constant" && callee.value.kind === "type") {
    if (node.arguments.length === 1) return checkAs(frame, node.arguments[0]!, callee.value.value);
  }
  const received = withMutableReceiver(frame, node, call, layer) ?? call;
  const adapted = (release === 5 ? packLooseArguments(frame, received) : null) ?? received;
  return adapted === call ? null : invoke(frame, adapted);
}
