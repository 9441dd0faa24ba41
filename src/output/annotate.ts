/**
 * TypeScript infers a constant's type from its value, and a narrowed variable's from what is
 * assigned to it. In a loop the two can chase each other, which is an error unless one is written:
 *
 *     while (node !== null) { const next: Node | null = node.next; node = next; }
 */
import { components } from "./order.js";
import type { Binding, Expression, Statement, TypeNode, VariableStatement } from "./tree.js";
import { forEachExpression, forEachExpressionIn, forEachStatement } from "./walk.js";

/** A variable, or every property with some name. */
export type Typed = Binding | string;

function mentionedIn(code: Expression): Typed[] {
  const found: Typed[] = [];
  forEachExpression(code, (each) => {
    if (each.kind === "reference") found.push(each.binding);
    else if (each.kind === "member") found.push(each.key);
  });
  return found;
}

function placeOf(code: Expression): Typed | null {
  if (code.kind === "index") return placeOf(code.object);
  return code.kind === "reference" ? code.binding : code.kind === "member" ? code.key : null;
}

/** `narrowed` holds the assigned places that have union types, and `types` the types left unwritten. */
export function annotateCycles(
  body: readonly Statement[],
  narrowed: ReadonlySet<Typed>,
  types: ReadonlyMap<Binding, () => TypeNode>,
): void {
  if (narrowed.size === 0 || types.size === 0) return;
  const edges = new Map<Typed, Typed[]>();
  const depend = (from: Typed | null, code: Expression): void => {
    if (from !== null) edges.set(from, [...(edges.get(from) ?? []), ...mentionedIn(code)]);
  };
  const constants: VariableStatement[] = [];
  forEachStatement(body, (node) => {
    const declared = node.kind === "loop" ? node.start : node.kind === "variable" ? node : null;
    if (declared?.value) depend(declared.binding, declared.value);
    if (declared?.value && declared.type === null) constants.push(declared);
    if (node.kind === "unpack") for (const binding of node.bindings) depend(binding, node.value);
  });
  forEachExpressionIn(body, (code) => {
    const isTest = code.kind === "binary" && (code.operator === "===" || code.operator === "!==");
    const pairs =
      code.kind === "assignment"
        ? [[code.target, code.value]]
        : isTest
          ? [
              [code.left, code.right],
              [code.right, code.left],
            ]
          : [];
    for (const [target, value] of pairs as [Expression, Expression][]) {
      const place = placeOf(target);
      // A test narrows a plain variable too, which may then be assigned to one of these.
      const isTestedVariable = isTest && typeof place !== "string";
      if (place !== null && (narrowed.has(place) || isTestedVariable)) depend(place, value);
    }
  });
  const cycleOf = new Map(
    components(edges.keys(), (node) => edges.get(node) ?? []).flatMap((cycle) =>
      cycle.map((node) => [node, cycle] as const),
    ),
  );
  for (const node of constants) {
    const cycle = cycleOf.get(node.binding);
    const isLink = mentionedIn(node.value!).some(
      (each) => narrowed.has(each) && cycleOf.get(each) === cycle,
    );
    if (isLink) node.type = types.get(node.binding)?.() ?? null;
  }
}
