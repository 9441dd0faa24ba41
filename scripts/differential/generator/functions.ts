/** Functions and calls. A function calls only earlier ones, and itself a counted number of times. */
import { markStatement } from "../parts.js";
import { construction, expression } from "./expressions.js";
import { findPlace, findView, hasType, isAddressable, observe, sliceOf } from "./places.js";
import { including, withView, type Callable, type Parameter, type Scope } from "./scope.js";
import { statements } from "./statements.js";
import type { Type } from "./types.js";

export function chooseCallable(scope: Scope, isPure: boolean): Callable {
  const { random, types } = scope;
  const structs = types.filter((type) => type.kind === "struct");
  const any = (): Type => random.pick(random.oneIn(2) ? structs : types);
  const parameter = (): Parameter => {
    const special = random.choose<Parameter>({
      "pointer parameters": () => ({ type: any(), passing: "pointer" }),
      "constant pointers": () => ({ type: any(), passing: "constant pointer" }),
      "slice parameters": () => {
        const view = findView(scope);
        return view && { type: view.child, passing: "slice" };
      },
    });
    return special && random.oneIn(isPure ? 5 : 2) ? special : { type: any(), passing: "value" };
  };
  const result = any();
  const isRecursive = !isPure && random.allows("recursion") && random.oneIn(3);
  return {
    name: scope.freshName("function"),
    parameters: random.some(3, parameter),
    result: result.kind === "fallible" ? result.child : result,
    mayFail: !isPure && random.allows("failing") && random.oneIn(2),
    isPure,
    isInline: !isRecursive && random.allows("inline functions") && random.oneIn(3),
    isRecursive,
  };
}

/** The struct that a function is also a method of. */
export function receiverOf({ parameters: [first] }: Callable): Type | null {
  return first?.type.kind === "struct" && first.passing !== "slice" ? first.type : null;
}

export function generateFunction(outer: Scope, callable: Callable): string {
  const { name, parameters, result, mayFail, isPure, isRecursive } = callable;
  const { random } = outer;
  const isClosed = isPure && random.oneIn(2);
  let scope: Scope = { ...outer, isPure, places: isClosed ? [] : outer.places };
  const list = parameters.map(({ type, passing }, index) => {
    const code = passing === "value" ? `p${index}` : `p${index}.*`;
    scope =
      passing === "slice"
        ? withView(scope, `p${index}`, type)
        : including(scope, { code, type, isMutable: passing === "pointer" });
    const prefix = { value: "", pointer: "*", "constant pointer": "*const ", slice: "[]" }[passing];
    return `p${index}: ${prefix}${type.name}`;
  });
  const returning = (from: Scope): string =>
    `return ${"fields" in result && random.oneIn(2) ? construction(from, result) : expression(from, result)}`;
  const exits = [returning({ ...scope, depth: 0 }), ...(mayFail ? ["return error.High"] : [])];
  const ending = (end: Scope): string => {
    const again = isRecursive ? call(end, callable, "fuel - 1") : null;
    const uses = parameters.map(({ type, passing }, index) =>
      passing === "value"
        ? observe(end, { code: `p${index}`, type })
        : markStatement(`support.mix(p${index});`),
    );
    const recursion = again ? markStatement(`if (fuel > 0) support.mix(${again});`) : "";
    return `${recursion}${uses.join(" ")}\n${returning(end)};`;
  };
  const body = isPure
    ? `${returning(scope)};`
    : statements({ ...scope, exits, mayTry: mayFail }, 4, ending);
  if (isRecursive) list.push("fuel: u8");
  const head = `${callable.isInline ? "inline " : ""}fn ${name}(${list.join(", ")})`;
  return markStatement(`${head} ${mayFail ? "Fault!" : ""}${result.name} {\n${body}\n}`);
}

/** Null where there is nothing to pass. */
export function call(scope: Scope, callee: Callable, fuel = "2"): string | null {
  const { random } = scope;
  const values = callee.parameters.map(({ type, passing }) => {
    if (passing === "value") return expression(scope, type);
    if (passing === "slice") {
      const view = findView(scope, type);
      return view && sliceOf(scope, view);
    }
    const target = findPlace(scope, (place) => hasType(type)(place) && isAddressable(place));
    return target && `&${target.code}`;
  });
  if (values.includes(null)) return null;
  if (callee.isRecursive) values.push(fuel);
  const [first, ...others] = values;
  const code =
    (random.oneIn(2)
      ? null
      : random.choose({
          methods: () =>
            receiverOf(callee) &&
            `${first!.replace(/^&/, "")}.method_${callee.name}(${others.join(", ")})`,
          "function pointers": () =>
            callee.isInline || random.oneIn(2)
              ? null
              : `support.hide(&${callee.name})(${values.join(", ")})`,
        })) ?? `${callee.name}(${values.join(", ")})`;
  if (!callee.mayFail) return code;
  if (scope.mayTry && random.oneIn(2)) return `try ${code}`;
  return `${code} catch ${expression(scope, callee.result)}`;
}
