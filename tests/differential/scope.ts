/** What the code being generated may refer to. */
import type { Random } from "./random.js";
import type { Type } from "./types.js";

export interface Place {
  readonly code: string;
  readonly type: Type;
  readonly isMutable: boolean;
  /** Inside a packed struct or a vector, where an ordinary pointer cannot point. */
  readonly isPacked?: boolean;
}

export interface Callable {
  readonly name: string;
  readonly parameters: readonly { readonly type: Type; readonly byPointer: boolean }[];
  readonly result: Type;
  readonly mayFail: boolean;
}

export interface Scope {
  readonly random: Random;
  readonly types: readonly Type[];
  readonly places: readonly Place[];
  readonly functions: readonly Callable[];
  /** Statements that leave the current construct, such as `break :loop3`. */
  readonly exits: readonly string[];
  readonly mayTry: boolean;
  /** Comptime code can have no effects on the outside. */
  readonly isComptime: boolean;
  /** How much deeper the code may nest. */
  readonly depth: number;
  freshName(stem: string): string;
}

export function deeper(scope: Scope): Scope {
  return { ...scope, depth: scope.depth - 1 };
}

export function including(scope: Scope, code: string, type: Type, isMutable: boolean): Scope {
  return { ...scope, places: [...scope.places, { code, type, isMutable }] };
}

/** The places in scope and all their parts. An array's index is left as `#length#`. */
export function reachablePlaces(scope: Scope): Place[] {
  return scope.places.flatMap(withParts);
}

function withParts(place: Place): Place[] {
  const { type } = place;
  const part = (path: string, partType: Type): Place[] =>
    withParts({
      ...place,
      code: place.code + path,
      type: partType,
      isPacked: type.kind === "packed" || type.kind === "vector",
    });
  if (type.kind === "array") return [place, ...part(`[#${type.length}#]`, type.child)];
  if (type.kind === "vector") return [place, ...part("[1]", type.child)];
  if (!("fields" in type) || type.kind === "union") return [place];
  const path = (index: number): string => (type.kind === "tuple" ? `[${index}]` : `.m${index}`);
  return [place, ...type.fields.flatMap((field, index) => part(path(index), field))];
}
