/**
 * Bounds the value of each integer expression, so that arithmetic which cannot overflow has no check.
 * A variable whose address is taken has no bounds.
 *
 *     while (i < 10) : (i += 1) sum += i * 4;     sum = u32(sum + i * 4), and a plain i++
 */
import { findRanges } from "../../analysis/ranges.js";
import type { Lowering } from "../pass.js";

export function boundIntegers(program: Lowering): void {
  program.ranges = findRanges(program.reachable, program.analyses.variables());
}
