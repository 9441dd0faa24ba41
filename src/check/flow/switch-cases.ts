/** The items of a switch: evaluated, checked for overlap and for gaps, and looked up. */
import type { Note } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import type * as syntax from "../../syntax/tree.js";
import { coerce } from "../coercion/coerce.js";
import { declaredHere, fail, failUndefined, note, quoted } from "../core/errors.js";
import { type Frame, because } from "../core/frame.js";
import { VOID, boolValue, integerValue } from "../core/values.js";
import { check, failNotKnown } from "../evaluate.js";
import { isDiscard } from "../expressions/assign.js";
import { bitSizeOf } from "../layout.js";
import { locationKey } from "../memory/targets.js";
import { types } from "../model/intern.js";
import type { Constant } from "../model/nodes.js";
import { valueKey } from "../model/queries.js";
import { quoteName } from "../model/type-name.js";
import type { Type } from "../model/types.js";
import type { IntegerValue, Value } from "../model/values.js";
import { minimumOf, valueFromBits, valueToBits } from "../numeric/index.js";
import { errorNamesOf } from "../types/error-sets.js";
import { enumValueAt, isInteger } from "../types/properties.js";

export interface Case {
  readonly prong: syntax.Prong;
  readonly items: Constant[];
  readonly ranges: { readonly from: Constant; readonly to: Constant }[];
}

type Key = bigint | string | boolean | Type;

const ITEM_REASON = because("switch prong values must be comptime-known");

function keyOf(value: Value): Key {
  switch (value.kind) {
    case "integer":
    case "enum":
    case "bool":
    case "type":
      return value.value;
    case "error":
    case "enum_literal":
      return value.name;
    case "pointer":
      return locationKey(value.target);
    case "aggregate":
    case "union":
      return valueToBits(value)?.bits ?? valueKey(value);
    default:
      return valueKey(value);
  }
}

export function integerOf(item: Constant): bigint {
  return (item.value as IntegerValue).value;
}

function isLiteral(node: syntax.Node): boolean {
  if (node.kind === "range") return isLiteral(node.from) && isLiteral(node.to!);
  return ["enum_literal", "integer", "character", "error_value"].includes(node.kind);
}

/** `type` is what the items are: the operand's type, or a union's tag. */
export function caseTableOf(
  frame: Frame,
  node: syntax.Switch,
  type: Type,
  operandType: Type,
): CaseTable {
  const tables = frame.session.caseTables;
  const known = tables.get(node)?.get(operandType);
  if (known !== undefined) return known;
  const table = new CaseTable(frame, node, type, operandType);
  // Items made of literals mean the same each time that the switch is reached.
  if (node.prongs.every((prong) => prong.items.every(isLiteral))) {
    tables.set(node, (tables.get(node) ?? new Map<Type, CaseTable>()).set(operandType, table));
  }
  return table;
}

export class CaseTable {
  readonly cases: Case[] = [];
  otherwise: Case | null = null;
  /** The prong with `_`, for the unnamed values of a non-exhaustive enum. */
  unnamed: Case | null = null;
  private readonly type: Type;
  private readonly node: syntax.Switch;
  /** Error sets have changed since an older program chose whether it needs an `else`. */
  private readonly isOlder: boolean;
  private readonly taken = new Map<Key, { readonly owner: Case; readonly span: Span }>();
  private readonly ranges: { from: bigint; to: bigint; owner: Case; span: Span }[] = [];

  constructor(frame: Frame, node: syntax.Switch, type: Type, operandType: Type) {
    this.isOlder = frame.session.options.dialect !== undefined;
    this.type = type;
    this.node = node;
    for (const prong of node.prongs) {
      const entry: Case = { prong, items: [], ranges: [] };
      this.cases.push(entry);
      if (prong.items.length === 0) this.otherwise = entry;
      for (const item of prong.items) {
        if (isDiscard(item)) this.addUnnamed(entry, item, operandType);
        else if (item.kind === "range") this.addRange(frame, entry, item);
        else this.addItem(frame, entry, item);
      }
    }
    this.validateCoverage(operandType);
  }

  private evaluate(frame: Frame, node: syntax.Node): Constant {
    const outer = frame.comptime;
    frame.comptime ??= ITEM_REASON;
    const item = coerce(frame, check(frame, node, this.type), this.type, node);
    frame.comptime = outer;
    if (item.kind !== "constant") failNotKnown(node, ITEM_REASON);
    return item.value.kind === "undefined" ? failUndefined(node) : item;
  }

  private addUnnamed(entry: Case, item: Span, operandType: Type): void {
    if (operandType.kind !== "enum" || operandType.isExhaustive) {
      fail(this.node, "'_' prong only allowed when switching on non-exhaustive enums", [
        note(item, "'_' prong here"),
        note(this.node, "consider using 'else'"),
      ]);
    }
    this.unnamed = entry;
  }

  private addItem(frame: Frame, owner: Case, node: syntax.Node): void {
    if (
      node.kind === "error_value" &&
      this.type.kind === "error_set" &&
      isIdleProng(owner.prong, true)
    ) {
      // An error that cannot occur may still be named, as long as its prong is `comptime unreachable`.
      if (errorNamesOf(this.type, node)?.includes(node.name) === false) return;
    }
    const item = this.evaluate(frame, node);
    const key = keyOf(item.value);
    const earlier =
      this.taken.get(key) ?? (typeof key === "bigint" ? this.rangeAt(key, key) : undefined);
    if (earlier !== undefined) failDuplicate(node, earlier.span);
    this.taken.set(key, { owner, span: node });
    owner.items.push(item);
  }

  private addRange(frame: Frame, owner: Case, node: syntax.Range): void {
    if (!isInteger(this.type)) {
      const message = `ranges not allowed when switching on type ${quoted(this.type)}`;
      fail(this.node.operand, message, [note(node, "range here")]);
    }
    const range = { from: this.evaluate(frame, node.from), to: this.evaluate(frame, node.to!) };
    const [from, to] = [integerOf(range.from), integerOf(range.to)];
    if (from > to) fail(node, "range start value is greater than the end value");
    const inside = [...this.taken].find(
      ([key]) => from <= (key as bigint) && (key as bigint) <= to,
    );
    const earlier = this.rangeAt(from, to) ?? inside?.[1];
    if (earlier !== undefined) failDuplicate(node, earlier.span);
    this.ranges.push({ from, to, owner, span: node });
    owner.ranges.push(range);
  }

  private rangeAt(from: bigint, to: bigint): { owner: Case; span: Span } | undefined {
    return this.ranges.find((range) => range.from <= to && from <= range.to);
  }

  /** The prong with an item or a range for the value. */
  explicitCase(value: Value): Case | undefined {
    const key = keyOf(value);
    return (this.taken.get(key) ?? (typeof key === "bigint" ? this.rangeAt(key, key) : undefined))
      ?.owner;
  }

  /** The values that no item names; null when the type has too many to list. */
  remaining(): Value[] | null {
    const { type } = this;
    let all: Value[] | null = null;
    if (type.kind === "enum") all = type.fields.map((_, index) => enumValueAt(type, index));
    else if (type.kind === "bool") all = [boolValue(false), boolValue(true)];
    else if (type.kind === "void") all = [VOID];
    else if (type.kind === "error_set") {
      all = errorNamesOf(type, this.node)?.map((name) => ({ kind: "error", type, name })) ?? null;
    } else if (this.isCounted && bitSizeOf(type) <= 16) {
      all = Array.from({ length: 2 ** bitSizeOf(type) }, (_, index) =>
        type.kind === "integer"
          ? integerValue(type, minimumOf(type) + BigInt(index))
          : valueFromBits(type, { bits: BigInt(index), undefinedMask: 0n })!,
      );
    }
    return all?.filter((value) => this.explicitCase(value) === undefined) ?? null;
  }

  private get isCounted(): boolean {
    return (
      this.type.kind === "integer" || this.type.kind === "struct" || this.type.kind === "union"
    );
  }

  private validateCoverage(operandType: Type): void {
    const { type, node, otherwise, unnamed } = this;
    let missing: Note[] | null = null;
    if (this.isCounted) {
      const count = this.ranges.reduce(
        (sum, { from, to }) => sum + to - from + 1n,
        BigInt(this.taken.size),
      );
      if (count !== 1n << BigInt(bitSizeOf(type))) missing = [];
    } else {
      const remaining = this.remaining();
      if (remaining === null) {
        if (otherwise !== null) return;
        fail(
          node,
          `else prong required when switching on type ${quoted(type.kind === "error_set" ? types.anyerror : type)}`,
        );
      }
      if (remaining.length > 0)
        missing =
          otherwise === null ? remaining.flatMap((value) => this.explainMissing(value)) : [];
    }
    const isOpen = operandType.kind === "enum" && !operandType.isExhaustive;
    if (missing !== null && otherwise === null) {
      const declared = declaredHere(type).map(({ span }) =>
        note(span, `enum ${quoted(type)} declared here`),
      );
      fail(node, "switch must handle all possibilities", [...missing, ...declared]);
    }
    if (isOpen && otherwise === null && unnamed === null) {
      fail(node, "switch on non-exhaustive enum must include 'else' or '_' prong or both");
    }
    if (missing !== null || otherwise === null || (isOpen && unnamed === null)) return;
    if (type.kind === "error_set" && (this.isOlder || isIdleProng(otherwise.prong, false))) return;
    if (type.kind === "enum" && (type.fields.length === 0 || (!isOpen && !type.isExhaustive)))
      return;
    fail(
      otherwise.prong,
      `unreachable else prong; all ${isOpen ? "explicit " : ""}cases already handled`,
    );
  }

  private explainMissing(value: Value): Note[] {
    const { type } = this;
    if (value.kind === "error")
      return [note(this.node, `unhandled error value: 'error.${value.name}'`)];
    if (type.kind !== "enum" || value.kind !== "enum") return [];
    const field = type.fields.find((each) => each.value === value.value)!;
    return [
      note(
        field.span ?? type.namespace.span,
        `unhandled enumeration value: '${quoteName(field.name)}'`,
      ),
    ];
  }
}

function failDuplicate(span: Span, earlier: Span): never {
  fail(span, "duplicate switch value", [note(earlier, "previous value here")]);
}

/** Whether the prong only asserts that it is not reached, or passes its error on. */
function isIdleProng({ body, capture }: syntax.Prong, mustBeComptime: boolean): boolean {
  if (body.kind === "comptime") return body.operand.kind === "unreachable";
  if (mustBeComptime) return false;
  const result = body.kind === "return" ? body.value : body;
  return (
    result === null ||
    result?.kind === "unreachable" ||
    (result?.kind === "identifier" && result.name === capture?.name.text)
  );
}
