/** Function pointers in the plain API. Arguments and results are converted in both directions. */
import { ZigFailure } from "../language/errors.js";
import type { Elements } from "../slices/elements.js";
import { Call, lent, type Converter } from "./call.js";

export interface ParameterForm {
  readonly name: string;
  readonly as: Converter;
  /** It is the length of the many-pointer before it, and the two are passed as one. */
  readonly isLength?: boolean;
}

type AnyFunction = (...values: unknown[]) => unknown;

export function plainFunction(
  name: string,
  parameters: readonly ParameterForm[],
  result: Converter,
): Converter {
  // Each function keeps one counterpart, so that both sides can compare them.
  const translated = new WeakMap<object, AnyFunction>();
  const plain = new WeakMap<object, AnyFunction>();
  const pair = (plainSide: AnyFunction, translatedSide: AnyFunction): void => {
    translated.set(plainSide, translatedSide);
    plain.set(translatedSide, plainSide);
  };
  const isPassed = ({ as, isLength }: ParameterForm): boolean =>
    as.supply === undefined && isLength !== true;

  const argumentsFromZig = (values: readonly unknown[], call: Call): unknown[] =>
    parameters.flatMap((parameter, index) => {
      if (!isPassed(parameter)) return [];
      let value = values[index];
      if (parameters[index + 1]?.isLength === true && value !== null)
        value = (value as Elements<unknown>).view(0, Number(values[index + 1]));
      call.path.push(parameter);
      const converted = lent(parameter.as, value, call);
      call.path.pop();
      return [converted];
    });

  const adaptCallback = (callback: AnyFunction, path: string): AnyFunction => {
    return (...values) => {
      const call = new Call(path);
      const given = call.finished(argumentsFromZig(values, call));
      let outcome: unknown;
      try {
        outcome = callback(...given);
        // As in TypeScript, a function that should give nothing may give anything.
        if (result.name === "void" && !(outcome instanceof ZigFailure)) outcome = undefined;
      } catch (thrown) {
        if (!(thrown instanceof ZigFailure) || result.isFallible !== true) throw thrown;
        outcome = thrown;
      }
      call.copyBack();
      return call.argument(result, outcome, "result");
    };
  };

  const adaptZigFunction = (target: AnyFunction, path: string): AnyFunction => {
    return (...given) => {
      const call = new Call(path);
      const values = parameters.map((parameter, index) =>
        parameter.isLength === true
          ? call.length(parameter.as, parameters[index - 1]!.name)
          : call.argument(
              parameter.as,
              isPassed(parameter) ? given.shift() : undefined,
              parameter.name,
            ),
      );
      return call.result(result, target(...values));
    };
  };

  return {
    name,
    toZig(value, call) {
      if (typeof value !== "function") return call.wrongKind(value, `${name} (a function)`);
      const callback = value as AnyFunction;
      if (!translated.has(callback)) pair(callback, adaptCallback(callback, call.settingPath));
      return translated.get(callback);
    },
    fromZig(value, call) {
      // A pointer that Zig has left undefined.
      if (typeof value !== "function") return value;
      const target = value as AnyFunction;
      if (!plain.has(target)) pair(adaptZigFunction(target, call.settingPath), target);
      return plain.get(target);
    },
  };
}
