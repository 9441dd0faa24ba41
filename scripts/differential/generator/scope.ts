/** What the code being generated may refer to. */
import type { Random } from "./random.js";
import type { Range, Type } from "./types.js";

export interface Place {
  readonly code: string;
  readonly type: Type;
  readonly isMutable: boolean;
  /** Inside a packed struct or a vector, where an ordinary pointer cannot point. */
  readonly isPacked?: boolean;
  /** It outlives all code, so its address may be stored anywhere. */
  readonly isGlobal?: boolean;
  /** It is never comptime-known, although it cannot be assigned. */
  readonly isCounter?: boolean;
  /** What is known of an integer here, beyond its type. */
  readonly range?: Range;
}

/** A slice that is never empty, and whose elements may not live long. */
export interface View {
  readonly code: string;
  readonly child: Type;
}

export interface Callable {
  readonly name: string;
  readonly parameters: readonly Parameter[];
  readonly result: Type;
  readonly mayFail: boolean;
  readonly isPure: boolean;
  readonly isInline: boolean;
  /** It takes the number of times that it may still call itself, after its other parameters. */
  readonly isRecursive: boolean;
}

export interface Parameter {
  readonly type: Type;
  readonly passing: "value" | "pointer" | "constant pointer" | "slice";
}

export interface Scope {
  readonly random: Random;
  readonly types: readonly Type[];
  readonly places: readonly Place[];
  readonly views: readonly View[];
  readonly functions: readonly Callable[];
  /** Statements that leave the current construct, such as `break :loop3`. */
  readonly exits: readonly string[];
  /** Statements that an enclosing construct offers, such as moving a slice along. */
  readonly offers: readonly ((scope: Scope) => string)[];
  readonly mayTry: boolean;
  /** Comptime code cannot reach globals or allocate. */
  readonly isComptime: boolean;
  /** A pure expression changes nothing, and so can be written twice. */
  readonly isPure: boolean;
  /** Reckless code may fail a safety check, and runs only in Debug. */
  readonly isReckless: boolean;
  /** Whether the program reinterprets buffers of bytes. */
  readonly hasBuffers: boolean;
  /** How much deeper the code may nest. */
  readonly depth: number;
  freshName(stem: string): string;
}

export function deeper(scope: Scope): Scope {
  return { ...scope, depth: scope.depth - 1 };
}

export function pure(scope: Scope): Scope {
  return { ...scope, isPure: true, depth: Math.min(scope.depth, 1) };
}

export function including(scope: Scope, ...places: Place[]): Scope {
  return { ...scope, places: [...scope.places, ...places] };
}

export function withConstant(scope: Scope, code: string, type: Type): Scope {
  return including(scope, { code, type, isMutable: false });
}

export function withView(scope: Scope, code: string, child: Type): Scope {
  return { ...scope, views: [...scope.views, { code, child }] };
}

/** The scope of a function that is declared here, which sees no local variable. */
export function nested(scope: Scope): Scope {
  const places = scope.places.filter(({ code }) => /^g\d+$/.test(code));
  return { ...scope, places, views: [], exits: [], offers: [], mayTry: false, isReckless: false };
}

/** A scope that sees nothing but types, as comptime code must. */
export function isolated(scope: Scope): Scope {
  const nothing = { places: [], views: [], functions: [], exits: [], offers: [] };
  return { ...scope, ...nothing, mayTry: false, isComptime: true, isReckless: false };
}
