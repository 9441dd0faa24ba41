/**
 * A constant, a capture or an argument shares the object that it was read from, if nothing can write
 * to that object while it is in use.
 *
 *     const p = points[i]; return p.x + p.y;              no copy
 *     const p = points[i]; points[i].x = 0; return p.x;   copied
 */
import { Effects, type Callee } from "../../analysis/effects.js";
import type { Assign, Call, Expression, Local } from "../../check/model/nodes.js";
import { isArrayLike, storageOf } from "../../ir/forms.js";
import { bodiesOf } from "../../ir/program.js";
import { isDeferredTemplate } from "../../ir/template.js";
import {
  assignedPlaces,
  calleeOf,
  capturesOf,
  forEachNode,
  isDispatchLoop,
  someNode,
  update,
} from "../../ir/walk.js";
import { capturedValues, sharedPlace } from "../../representation/ownership.js";
import type { Plan } from "../../representation/plan.js";
import { copiedPlace, copyIn, removeCopies } from "../copies.js";
import type { PlannedLowering } from "../pass.js";

/** The statements during which a local is in use, of those that follow its declaration. */
function lifetimeOf(
  { variables, needsCopy }: Plan,
  local: Local,
  rest: readonly Expression[],
): readonly Expression[] {
  // A constant that is read from this one may share its object in turn, and so prolongs its life.
  const sharers = [local];
  const isShared = (node: Expression): boolean =>
    someNode(node, (each) => each.kind === "local" && sharers.includes(each.local));
  for (const statement of rest) {
    if (statement.kind !== "declare" || !needsCopy(statement.local.type)) continue;
    if (copyIn(statement.value) !== null && isShared(statement.value))
      sharers.push(statement.local);
  }
  if (sharers.some((each) => variables.of(each).addresses > 0)) return rest;
  const used = rest.slice(0, rest.findLastIndex(isShared) + 1);
  return used.some((statement) => statement.kind === "defer") ? rest : used;
}

class Borrower {
  readonly needless = new Set<Expression | null>();
  private readonly plan: Plan;
  private readonly effects: Effects;

  constructor(plan: Plan, effects: Effects) {
    this.plan = plan;
    this.effects = effects;
  }

  /** A local that is changed, or whose own address matters, needs an object of its own. */
  private canBorrow(local: Local): boolean {
    const { isChanged, addresses } = this.plan.variables.of(local);
    if (isChanged) return false;
    const { types } = this.plan;
    return addresses === 0 || (local.isConst && !types.isLocated(local.type));
  }

  /** True if the copy in `value` is now gone. */
  private lend(
    value: Expression,
    during: () => readonly Expression[],
    callee: Callee | null = null,
  ): boolean {
    const place = copiedPlace(this.plan, value);
    if (place === null || this.effects.mayChange(place, during(), callee)) return false;
    this.needless.add(copyIn(value));
    return true;
  }

  private lendOperands(
    operands: readonly Expression[],
    after: readonly Expression[] = [],
    callee: Callee | null = null,
  ): void {
    operands.forEach((each, index) =>
      this.lend(each, () => [...operands.slice(index + 1), ...after], callee),
    );
  }

  private lendArguments(node: Call): void {
    const callee = calleeOf(node);
    // JavaScript may keep what it is given.
    if (this.plan.isForeign(callee)) return;
    node.arguments.forEach((argument, index) => {
      // The callee writes the template, and so runs while its operands are in use.
      if (argument.kind === "intrinsic" && isDeferredTemplate(argument))
        this.lendOperands(argument.operands, node.arguments.slice(index + 1), callee);
      const isCopiedThere =
        !("kind" in callee) && this.plan.copiedParameters.has(callee.parameters[index]!);
      this.lend(argument, () => node.arguments.slice(index + 1), isCopiedThere ? null : callee);
    });
  }

  private lendToCaptures(node: Expression): void {
    const { plan, effects } = this;
    for (const { capture, source, during } of capturedValues(node)) {
      if (!capture.isCopied || !this.canBorrow(capture.local)) continue;
      // The operand of a switch that goes round is the switch's own, unless it is captured by pointer.
      const isPointing =
        node.kind === "switch" &&
        isDispatchLoop(node) &&
        capturesOf(node).some((each) => each.byPointer);
      const place = sharedPlace(plan, source);
      if (isPointing || (place !== null && effects.mayChange(place, during))) continue;
      update(capture, { isCopied: false });
      plan.borrowers.add(capture.local);
    }
  }

  /** A store into an object copies each part itself. But a union may hold its new value inside its old one. */
  private lendToStore({ value, keepsObject }: Assign): void {
    const source = copyIn(value)?.operand;
    if (!keepsObject || source === undefined) return;
    const { type } = value;
    const isNumbers = isArrayLike(type) && storageOf(type.child) !== null;
    if (type.kind === "struct" || isNumbers || (value.kind === "copy" && source.kind === "local"))
      this.lend(value, () => []);
  }

  visit(node: Expression): void {
    switch (node.kind) {
      case "block":
        return node.statements.forEach((statement, index) => {
          if (statement.kind !== "declare" || copyIn(statement.value) === null) return;
          const { local, value } = statement;
          const lifetime = (): readonly Expression[] =>
            lifetimeOf(this.plan, local, node.statements.slice(index + 1));
          if (this.canBorrow(local) && this.lend(value, lifetime)) this.plan.borrowers.add(local);
        });
      case "assign":
        return this.lendToStore(node);
      case "destructure": {
        // Numbers that only go into new variables are all read before anything can change them.
        const { type } = node.value;
        if (
          isArrayLike(type) &&
          storageOf(type.child) !== null &&
          assignedPlaces(node).length === 0
        )
          this.lend(node.value, () => []);
        return;
      }
      case "call":
        return this.lendArguments(node);
      case "binary":
      case "comparison":
        return this.lendOperands([node.left, node.right]);
      case "builtin":
        return this.lendOperands(node.operands);
      case "intrinsic":
        if (node.name !== "wrap" && !isDeferredTemplate(node)) this.lendOperands(node.operands);
        return;
      case "for": {
        const operands = node.inputs.flatMap((each) =>
          each.kind === "elements" ? [each.operand] : each.to ? [each.from, each.to] : [each.from],
        );
        this.lendToCaptures(node);
        return this.lendOperands(operands, [node.body]);
      }
      default:
        return this.lendToCaptures(node);
    }
  }
}

export function borrow({ plan, reachable, analyses }: PlannedLowering): void {
  const effects = analyses.effects();
  for (const [instance] of bodiesOf(reachable)) {
    for (const parameter of instance.parameters) {
      if (
        plan.copiedParameters.has(parameter) &&
        !effects.mayChangeShared(parameter.type, instance)
      )
        plan.copiedParameters.delete(parameter);
    }
  }
  for (const [, body] of bodiesOf(reachable)) {
    const borrower = new Borrower(plan, effects);
    forEachNode(body, (node) => borrower.visit(node));
    removeCopies(body, borrower.needless);
  }
}
