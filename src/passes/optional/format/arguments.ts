/** The arguments of a format call, which Zig evaluates once each and in the order written. */
import type { Expression, Local } from "../../../check/model/nodes.js";
import type { StructType } from "../../../check/model/types.js";
import { types } from "../../../check/model/intern.js";
import { constant, readLocal } from "../../../ir/build.js";
import { isObject, isWrapper, payloadOf } from "../../../ir/forms.js";
import { isPlace, someNode } from "../../../ir/walk.js";

/** Reading it again, or later, gives the same. */
function isSteady(node: Expression): boolean {
  if (node.kind === "field") return isSteady(node.base);
  return node.kind === "constant" || (node.kind === "local" && node.local.isConst);
}

function duplicate(node: Expression): Expression {
  return node.kind === "field" ? { ...node, base: duplicate(node.base) } : { ...node };
}

function mayWrite(node: Expression): boolean {
  return someNode(
    node,
    (each) => each.kind === "call" || each.kind === "assign" || each.kind === "destructure",
  );
}

export class FormatArguments {
  /** Declarations that must run before the call. */
  readonly effects: Expression[] = [];
  /** The call's arguments before the format string, such as the writer. */
  readonly leading: readonly Expression[];
  private readonly values: Expression[];

  /** `uses` are the positions that the placeholders read, in order. */
  constructor(leading: readonly Expression[], tuple: Expression, uses: readonly number[]) {
    const { fields } = tuple.type as StructType;
    const entries =
      tuple.kind === "aggregate" ? tuple.entries.filter((entry) => !isSteady(entry.value)) : [];
    const order = uses.filter((use) => entries.some((entry) => entry.index === use));
    const isInOrder =
      order.length === entries.length &&
      entries.every(
        ({ index, value }, position) =>
          index === order[position] &&
          // A template holds a variable's object by reference until all its operands have been evaluated.
          !(
            isPlace(value) &&
            isObject(isWrapper(value.type) ? payloadOf(value.type) : value.type) &&
            entries.slice(position + 1).some((later) => mayWrite(later.value))
          ),
      );
    const isDirect = tuple.kind === "aggregate" ? isInOrder : isSteady(tuple);
    const hold = (value: Expression, name: string): Expression =>
      isDirect || isSteady(value) ? value : this.declare(value, name);

    this.leading = leading.map((value) => hold(value, "target"));
    const written = new Map<number, Expression>();
    if (tuple.kind === "aggregate")
      for (const { index, value } of tuple.entries) written.set(index, hold(value, "argument"));
    const whole = tuple.kind === "aggregate" ? tuple : hold(tuple, "args");
    this.values = fields.map((field, index) => {
      const given = written.get(index);
      if (given !== undefined) return given;
      if (field.isComptime) return constant(field.defaultValue!, tuple.span);
      if (whole.kind === "constant" && whole.value.kind === "aggregate")
        return constant(whole.value.elements[index]!, tuple.span);
      return { kind: "field", type: field.type, span: tuple.span, base: whole, index };
    });
  }

  /** A node of its own for each use. */
  at(position: number): Expression {
    const value = this.values[position]!;
    return isSteady(value) ? duplicate(value) : value;
  }

  private declare(value: Expression, name: string): Expression {
    const local: Local = { name, type: value.type, isConst: true, span: value.span };
    this.effects.push({ kind: "declare", type: types.void, span: value.span, local, value });
    return readLocal(local, value.span);
  }
}
