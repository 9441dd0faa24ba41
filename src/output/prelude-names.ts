/** The names that generated code may import from the prelude, so that a wrong one fails `tsc`. */
import type * as Prelude from "../../prelude/internal.js";

export type PreludeValue = keyof typeof Prelude;

type IntegerAlias = keyof {
  u1: Prelude.u1;
  u2: Prelude.u2;
  u3: Prelude.u3;
  u4: Prelude.u4;
  u5: Prelude.u5;
  u6: Prelude.u6;
  u7: Prelude.u7;
  u8: Prelude.u8;
  u16: Prelude.u16;
  u21: Prelude.u21;
  u24: Prelude.u24;
  u32: Prelude.u32;
  u64: Prelude.u64;
  u128: Prelude.u128;
  i8: Prelude.i8;
  i16: Prelude.i16;
  i32: Prelude.i32;
  i64: Prelude.i64;
  i128: Prelude.i128;
  usize: Prelude.usize;
  isize: Prelude.isize;
  WideUsize: Prelude.WideUsize;
  WideIsize: Prelude.WideIsize;
};

/** TypeScript cannot list a module's types, so each is named here beside a use that checks it. */
type Alias = keyof {
  f16: Prelude.f16;
  f32: Prelude.f32;
  f64: Prelude.f64;
  f80: Prelude.f80;
  f128: Prelude.f128;
  Allocator: Prelude.Allocator;
  AllocatorVTable: Prelude.AllocatorVTable;
  BytesLike: Prelude.BytesLike;
  ChunkWriter: Prelude.ChunkWriter;
  Converter: Prelude.Converter;
  Created: Prelude.Created;
  ErrorTable: Prelude.ErrorTable<string>;
  FieldPointerMaker: Prelude.FieldPointerMaker<string>;
  Layout: Prelude.Layout<unknown>;
  Opaque: Prelude.Opaque;
  Pointer: Prelude.Pointer<unknown>;
  Shape: Prelude.Shape<unknown>;
  TextOrBytes: Prelude.TextOrBytes;
  ZigError: Prelude.ZigError;
  ZigWriter: Prelude.ZigWriter;
};

export type PreludeClass = {
  [Name in PreludeValue]: (typeof Prelude)[Name] extends abstract new (...values: never) => unknown
    ? Name
    : never;
}[PreludeValue];

export type PreludeType = PreludeClass | IntegerAlias | Alias;

/** For a name that is put together, so that its type follows. */
export function capitalize<Name extends string>(name: Name): Capitalize<Name> {
  return (name.charAt(0).toUpperCase() + name.slice(1)) as Capitalize<Name>;
}
