/**
 * `@call(.always_tail, …)` in constant stack. The first tail call of a chain runs a loop; each
 * function that the loop calls hands its own tail call back to that loop.
 */
type Callee = (...values: never[]) => unknown;

let expected: Callee | null = null;
let next: Callee | null = null;
let nextArguments: unknown[] = [];

/** Called on entry to a function with tail calls: whether the loop is its caller. */
export function isChained(self: Callee): boolean {
  const chained = expected === self;
  expected = null;
  return chained;
}

export function tailCall<Arguments extends unknown[], Result>(
  chained: boolean,
  callee: (...values: Arguments) => Result,
  ...values: Arguments
): Result {
  next = callee as unknown as Callee;
  nextArguments = values;
  let result: unknown;
  while (!chained && next !== null) {
    const current: Callee = next;
    expected = current;
    next = null;
    result = current(...(nextArguments as never[]));
    expected = null;
  }
  return result as Result;
}
