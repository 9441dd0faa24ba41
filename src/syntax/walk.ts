import type { Node } from "./tree.js";

/** Calls `visit` on each direct child of a node, in source order. */
export function forEachChild(node: Node, visit: (child: Node) => void): void {
  for (const child of childrenOf(node)) if (child !== null) visit(child);
}

const NONE: readonly Node[] = [];

function childrenOf(node: Node): readonly (Node | null)[] {
  switch (node.kind) {
    case "identifier":
    case "integer":
    case "float":
    case "character":
    case "string":
    case "enum_literal":
    case "error_value":
    case "unreachable":
    case "error_set_type":
      return NONE;
    case "field":
    case "grouped":
    case "unary":
    case "try":
    case "comptime":
    case "suspension":
    case "dereference":
    case "unwrap":
      return [node.operand];
    case "call":
      return [node.callee, ...node.arguments];
    case "builtin":
      return node.arguments;
    case "binary":
      return [node.left, node.right];
    case "catch":
      return [node.operand, node.handler];
    case "assign":
      return [node.target, node.value];
    case "destructure":
      return [...node.targets, node.value];
    case "index":
      return [node.operand, node.index];
    case "slice":
      return [node.operand, node.from, node.to, node.sentinel];
    case "struct_literal":
      return [node.type, ...node.fields.map((field) => field.value)];
    case "array_literal":
      return [node.type, ...node.elements];
    case "block":
      return node.statements;
    case "if":
      return [node.condition, node.then, node.otherwise];
    case "while":
      return [node.condition, node.step, node.body, node.otherwise];
    case "range":
      return [node.from, node.to];
    case "for":
      return [...node.inputs, node.body, node.otherwise];
    case "switch":
      return [node.operand, ...node.prongs.flatMap((prong) => [...prong.items, prong.body])];
    case "break":
    case "continue":
    case "return":
      return [node.value];
    case "defer":
      return [node.body];
    case "assembly":
      return [
        node.template,
        ...node.outputs.map((output) => output.variable ?? output.type),
        ...node.inputs.map((input) => input.value),
        node.clobbers,
      ];
    case "optional_type":
      return [node.child];
    case "error_union_type":
      return [node.errorSet, node.payload];
    case "array_type":
      return [node.length, node.sentinel, node.child];
    case "pointer_type":
      return [
        node.sentinel,
        node.alignment,
        node.bitRange?.offset ?? null,
        node.bitRange?.hostSize ?? null,
        node.addressSpace,
        node.child,
      ];
    case "function":
      return [
        ...node.parameters.map((parameter) => parameter.type),
        node.alignment,
        node.addressSpace,
        node.section,
        node.callingConvention,
        node.returnType,
        node.body,
      ];
    case "variable":
      return [node.type, node.alignment, node.addressSpace, node.section, node.value];
    case "container_field":
      return [node.type, node.alignment, node.value];
    case "test":
      // A doctest's name refers to a declaration, but is not evaluated.
      return [node.body];
    case "container":
      return [node.argument, ...node.members];
  }
}
