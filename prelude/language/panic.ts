/** A failed safety check, or a call of `@panic`. */
export class ZigPanic extends Error {
  override name = "ZigPanic";
}

let handler: ((thrown: ZigPanic) => void) | null = null;

/** Sets a function that runs where a panic happens, before any `finally` block does. */
export function setPanicHandler(next: ((thrown: ZigPanic) => void) | null): void {
  handler = next;
}

export function panic(message: string): never {
  const thrown = new ZigPanic(message);
  handler?.(thrown);
  throw thrown;
}

/** `error` is the one that a switch's `unreachable` prong was given. */
export function unreachable(error?: { readonly name: string }): never {
  if (error !== undefined) panic(`attempt to unwrap error: ${error.name}`);
  panic("reached unreachable code");
}

export function outOfBounds(index: number, length: number): never {
  panic(`index out of bounds: index ${index}, len ${length}`);
}
