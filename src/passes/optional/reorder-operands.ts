/**
 * When an operand needs statements, those before it go into constants. This pass lets the ones that
 * the statements cannot affect stay where they are written.
 *
 *     f(self.count, try g())     const b = g(); if (isError(b)) return b; f(self.count, b)
 *
 * If `g` may write to memory, `self.count` is read first.
 */
import { findOrder } from "../../analysis/commuting.js";
import type { PlannedLowering } from "../pass.js";

export function reorderOperands(program: PlannedLowering): void {
  program.order = findOrder(program.analyses.effects());
}
