/** Function pointers that are cast to another signature, whose values may be held differently. */
import { reinterpret } from "./casts.js";
import { shapeOf, type Layout } from "./layout.js";
import { panic } from "../language/panic.js";

/** The layout of a function's result, then those of its parameters. */
type Layouts = readonly Layout<unknown>[];
type Callable = (...values: unknown[]) => unknown;

interface Forms {
  /** The function as it was written, then each adapter made for it, by signature. */
  readonly bySignature: Map<string, object>;
  /** Each form whose layouts are known. Two generic instances may have signatures of one name. */
  readonly described: { readonly form: object; readonly layouts: Layouts }[];
}

let formsOf: WeakMap<object, Forms> | undefined;

function formsFor(target: object, signature: string): Forms {
  formsOf ??= new WeakMap();
  let forms = formsOf.get(target);
  if (forms === undefined)
    formsOf.set(target, (forms = { bySignature: new Map([[signature, target]]), described: [] }));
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
export function eraseFunction(target: object, signature: string, layouts?: Layouts): object {
  const { described } = formsFor(target, signature);
  if (layouts !== undefined && described.length === 0) described.push({ form: target, layouts });
  return described[0]?.form ?? target;
}

/** Null unless each value takes the same room by both signatures, as it must to mean the same. */
function formWith(forms: Forms, wanted: Layouts): object | null {
  const known = forms.described.find(
    ({ layouts }) =>
      layouts.length === wanted.length &&
      layouts.every((layout, index) => layout === wanted[index]),
  );
  if (known !== undefined) return known.form;
  const { form, layouts } = forms.described[0]!;
  const fits = (layout: Layout<unknown>, index: number): boolean =>
    shapeOf(layout).size === shapeOf(wanted[index]!).size;
  if (layouts.length !== wanted.length || !layouts.every(fits)) return null;
  const convert = (value: unknown, from: Layout<unknown>, to: Layout<unknown>): unknown =>
    from === to ? value : reinterpret(value, from, to);
  const adapter: Callable = (...values) => {
    const given = values.map((value, index) =>
      convert(value, wanted[index + 1]!, layouts[index + 1]!),
    );
    return convert((form as Callable)(...given), layouts[0]!, wanted[0]!);
  };
  forms.described.push({ form: adapter, layouts: wanted });
  formsOf!.set(adapter, forms);
  return adapter;
}

/** Casts an opaque pointer to a function pointer. */
export function restoreFunction<To>(pointer: object, signature: string, layouts?: Layouts): To {
  const forms = formsOf?.get(pointer);
  if (forms === undefined) return pointer as To;
  const refuse = (): never =>
    panic(
      "zig2ts cannot call a function through an opaque pointer that was cast to another signature",
    );
  if (layouts !== undefined && forms.described.length > 0)
    return (formWith(forms, layouts) ?? refuse) as To;
  return (forms.bySignature.get(signature) ?? refuse) as To;
}
