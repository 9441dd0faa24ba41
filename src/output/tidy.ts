/** Clears a function of what statement-by-statement emission leaves behind. */
import { not, run } from "./build.js";
import { countReads, mergeDeclarations } from "./merge-declarations.js";
import type { Binding, Expression, JumpLabel, Statement } from "./tree.js";
import { bodiesOf, forEachStatement, someExpression, subexpressions } from "./walk.js";

function isTrivia(node: Statement): boolean {
  return node.kind === "comment" || node.kind === "blank";
}

function lastIndex(list: readonly Statement[]): number {
  return list.findLastIndex((node) => !isTrivia(node));
}

/** Whether control never runs off the end of the list. */
export function ends(list: readonly Statement[]): boolean {
  const last = list[lastIndex(list)];
  if (last === undefined) return false;
  if (last.kind === "if") return ends(last.then) && ends(last.otherwise);
  if (last.kind === "loop") {
    let isLeft = last.test !== null || last.isEach === true;
    forEachStatement(
      last.body,
      (node) => (isLeft ||= node.kind === "break" && node.label === last.label),
    );
    return !isLeft;
  }
  if (last.kind === "expression") {
    const callee = last.expression.kind === "call" ? last.expression.callee : null;
    return (
      callee?.kind === "reference" &&
      callee.binding.module?.kind === "prelude" &&
      ["panic", "unreachable"].includes(callee.binding.name)
    );
  }
  return last.kind === "return" || last.kind === "break" || last.kind === "continue";
}

/** Whether TypeScript certainly takes control to run off the end of the list. */
export function seemsToGoOn(list: readonly Statement[]): boolean {
  const last = list[lastIndex(list)];
  if (last?.kind === "if") return seemsToGoOn(last.then) || seemsToGoOn(last.otherwise);
  // Once a `finally` block branches, it forgets complete switches and calls that never return.
  if (last?.kind === "try") {
    const branches = last.cleanup.some(({ kind }) => kind === "if");
    return branches && last.body[lastIndex(last.body)]?.kind !== "return";
  }
  return last === undefined || (["expression", "variable"].includes(last.kind) && !ends(list));
}

function hasEffect(node: Expression): boolean {
  return someExpression(
    node,
    (each) =>
      each.kind === "call" ||
      each.kind === "assignment" ||
      (each.kind === "template" && each.tag !== null),
  );
}

/** Helpers that only make a value. */
const PURE = new Set([
  "literal",
  "binaryLiteral",
  "blank",
  "from",
  "clone",
  "copyArray",
  "get",
  "view",
  "isError",
]);

/** The statements that do what evaluating the expression does. */
export function effectsOf(node: Expression): Statement[] {
  if (!hasEffect(node) || node.kind === "arrow") return [];
  if (node.kind === "call") {
    const { callee } = node;
    const isPrelude = (each: Expression): boolean =>
      each.kind === "reference" && each.binding.module?.kind === "prelude";
    const name =
      callee.kind === "reference" && isPrelude(callee)
        ? callee.binding.name
        : callee.kind === "member" && isPrelude(callee.object)
          ? callee.key
          : "";
    if (!PURE.has(name)) return [run(node)];
  }
  const isLazy =
    node.kind === "conditional" ||
    (node.kind === "binary" && ["&&", "||", "??"].includes(node.operator));
  if (isLazy || node.kind === "assignment" || node.kind === "template") return [run(node)];
  return subexpressions(node).flatMap(effectsOf);
}

type Jump =
  { readonly kind: "break" | "continue"; readonly label: JumpLabel } | { readonly kind: "return" };

/** Removes jumps to where control would go anyway. `next` lists the jumps that go there. */
function dropNeedlessJumps(list: Statement[], next: readonly Jump[]): void {
  const isNeedless = (node: Statement): boolean =>
    next.some((jump) =>
      jump.kind === "return"
        ? node.kind === "return" && node.value === null
        : node.kind === jump.kind && "label" in node && node.label === jump.label,
    );
  while (lastIndex(list) !== -1 && isNeedless(list[lastIndex(list)]!))
    list.splice(lastIndex(list), 1);
  const last = lastIndex(list);
  list.forEach((node, index) => {
    const after = index === last ? next : [];
    if (node.kind === "if") for (const body of bodiesOf(node)) dropNeedlessJumps(body, after);
    else if (node.kind === "loop")
      dropNeedlessJumps(node.body, [{ kind: "continue", label: node.label }]);
    else if (node.kind === "block")
      dropNeedlessJumps(
        node.body,
        node.label === null ? after : [...after, { kind: "break", label: node.label }],
      );
    else if (node.kind === "try") {
      dropNeedlessJumps(node.body, after);
      dropNeedlessJumps(node.cleanup, []);
    } else if (node.kind === "switch") {
      for (const { body } of node.cases) {
        // A jump out of the case to just after the switch is a plain `break`.
        const position = lastIndex(body);
        const final = body[position];
        const leaves =
          final?.kind === "break" &&
          after.some((jump) => jump.kind === "break" && jump.label === final.label);
        if (leaves) body[position] = { kind: "break", label: node.label };
        dropNeedlessJumps(body, []);
      }
    }
  });
}

/** Whether a switch ends in `default: break;`. */
function isIdleDefault({ cases, label }: Extract<Statement, { kind: "switch" }>): boolean {
  const { tests, body, comments } = cases.at(-1)!;
  const isIdle = body.every((node) => node.kind === "break" && node.label === label);
  return isIdle && comments.length === 0 && tests.length === 1 && tests[0] === null;
}

function flatten(list: Statement[], targets: ReadonlySet<JumpLabel>): void {
  const result: Statement[] = [];
  for (const node of list) {
    for (const body of bodiesOf(node)) flatten(body, targets);
    if (node.kind === "block" && (node.label === null || !targets.has(node.label))) {
      for (const each of node.body) result.push(each);
    } else if (node.kind === "try" && lastIndex(node.cleanup) === -1) {
      for (const each of node.body) result.push(each);
    } else if (
      node.kind === "if" &&
      lastIndex(node.then) === -1 &&
      lastIndex(node.otherwise) === -1
    ) {
      result.push(...effectsOf(node.test));
    } else if (node.kind === "switch" && node.cases.length > 1 && isIdleDefault(node)) {
      result.push({ ...node, cases: node.cases.slice(0, -1) });
    } else if (node.kind === "if" && node.then.length === 0) {
      result.push({ ...node, test: not(node.test), then: node.otherwise, otherwise: [] });
    } else if (node.kind === "if" && node.otherwise.length > 0 && ends(node.then)) {
      result.push({ ...node, otherwise: [] });
      for (const each of node.otherwise) result.push(each);
    } else result.push(node);
  }
  list.length = 0;
  for (const node of result) list.push(node);
}

function dropUnread(list: Statement[], reads: ReadonlyMap<Binding, number>): boolean {
  const isUnread = (binding: Binding | null): boolean =>
    binding === null || (binding.module === null && (reads.get(binding) ?? 0) === 0);
  let changed = false;
  for (let index = list.length - 1; index >= 0; index--) {
    const node = list[index]!;
    let value: Expression | null | undefined;
    if (node.kind === "variable" && isUnread(node.binding)) value = node.value;
    else if (node.kind === "unpack" && node.bindings.every(isUnread)) value = node.value;
    else if (node.kind === "unpack")
      list[index] = {
        ...node,
        bindings: node.bindings.map((each) => (isUnread(each) ? null : each)),
      };
    else if (node.kind === "expression" && node.expression.kind === "assignment") {
      const { target } = node.expression;
      if (target.kind === "reference" && isUnread(target.binding)) value = node.expression.value;
    }
    if (value !== undefined) {
      list.splice(
        index,
        1,
        ...(value === null ? [] : effectsOf(value)).map((each) => ({ ...each, span: node.span })),
      );
      changed = true;
    }
    for (const body of bodiesOf(node)) changed = dropUnread(body, reads) || changed;
  }
  return changed;
}

export function tidy(body: Statement[]): void {
  dropNeedlessJumps(body, [{ kind: "return" }]);
  const targets = new Set<JumpLabel>();
  forEachStatement(body, (node) => {
    if (node.kind === "break") targets.add(node.label);
  });
  flatten(body, targets);

  while (dropUnread(body, countReads(body))) flatten(body, targets);
  mergeDeclarations(body);
}
