/** Loops that run in the checker: `inline` ones, which leave blocks behind, and comptime ones. */
import type * as syntax from "../../syntax/tree.js";
import type { Frame } from "../core/frame.js";
import { enforce } from "../core/limits.js";
import { diverges, nothing } from "../core/nodes.js";
import { checkSealed } from "../evaluate.js";
import type { Expression } from "../model/nodes.js";
import type { Type } from "../model/types.js";
import {
  appendStatement,
  checkStatement,
  closeBlock,
  statementsOf,
  valueOfJump,
} from "./blocks.js";
import { Join } from "./join.js";

export class Unrolling {
  private readonly frame: Frame;
  private readonly node: syntax.For | syntax.While;
  private readonly join: Join;
  private readonly statements: Expression[] = [];
  /** What ended the loop early. */
  private jump: Expression | null = null;

  constructor(frame: Frame, node: syntax.For | syntax.While, expected: Type | null) {
    this.frame = frame;
    this.node = node;
    this.join = new Join(frame, "loop", node.label?.text ?? null, expected);
  }

  /** Adds code that runs between iterations. False when it never lets the loop go on. */
  add(statement: Expression): boolean {
    if (!this.join.isComptime) appendStatement(this.statements, statement);
    if (diverges(statement)) this.jump = statement;
    return this.jump === null;
  }

  /** Checks the body once, after the declarations of its captures. */
  iterate(declarations: readonly Expression[]): boolean {
    const { frame, node, join } = this;
    const iteration =
      join.isComptime && join.iteration ? join.iteration : new Join(frame, "block", null, null);
    join.iteration = iteration;
    const body = this.inside(node.body);
    if (join.isComptime) return valueOfJump(body, iteration) !== null || this.add(body);
    if (body.kind !== "constant")
      enforce("unrolledIterations", ++frame.unit.unrolledIterations, node);
    const statements = [...declarations, ...statementsOf(body, node.body)];
    return this.add(
      closeBlock(
        frame,
        statements,
        iteration,
        diverges(body) ? null : nothing(node.body),
        node.body,
      ),
    );
  }

  inside(node: syntax.Node): Expression {
    const { frame, join } = this;
    frame.flow = join;
    const result = checkStatement(frame, node);
    frame.flow = join.parent;
    return result;
  }

  finish(): Expression {
    const { frame, node, join, jump } = this;
    let ending: Expression | null = null;
    if (jump === null) {
      const { otherwise } = node;
      ending =
        otherwise === null
          ? nothing(node)
          : join.checkElse(frame, () => checkSealed(frame, otherwise, join.expected));
    }
    if (join.isComptime) return valueOfJump(ending ?? jump, join) ?? ending ?? jump!;
    return closeBlock(frame, this.statements, join, ending, node);
  }
}
