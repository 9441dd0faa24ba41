/** Function pointers that are cast to another signature, whose values may be held differently. */
import { panic } from "./panic.js";

interface Forms {
  /** The function as it was written, then each adapter made for it, by signature. */
  readonly bySignature: Map<string, object>;
}

let formsOf: WeakMap<object, Forms> | undefined;

function formsFor(target: object, signature: string): Forms {
  formsOf ??= new WeakMap();
  let forms = formsOf.get(target);
  if (forms === undefined)
    formsOf.set(target, (forms = { bySignature: new Map([[signature, target]]) }));
  return forms;
}

/** One adapter for each function and signature, so that casting back gives the same pointer. */
export function adaptFunction<From extends object, To extends object>(
  target: From,
  from: string,
  to: string,
  adapt: (target: From) => To,
): To {
  const forms = formsFor(target, from);
  let adapter = forms.bySignature.get(to);
  if (adapter === undefined) {
    forms.bySignature.set(to, (adapter = adapt(target)));
    formsOf!.set(adapter, forms);
  }
  return adapter as To;
}

/** Casts a function pointer to an opaque pointer. */
export function eraseFunction(target: object, signature: string): object {
  formsFor(target, signature);
  return target;
}

/** Casts an opaque pointer to a function pointer. */
export function restoreFunction<To>(pointer: object, signature: string): To {
  const forms = formsOf?.get(pointer);
  if (forms === undefined) return pointer as To;
  const refuse = (): never =>
    panic(
      "zig2ts cannot call a function through an opaque pointer that was cast to another signature",
    );
  return (forms.bySignature.get(signature) ?? refuse) as To;
}
