/** Slices, arrays, vectors and tuples in the plain API: arrays, or typed arrays for numbers. */
import type { TypedArray } from "../memory/layout.js";
import { ElementPointer } from "../memory/pointers.js";
import type { Elements } from "../slices/elements.js";
import { refreshed, viewed, type Call, type Converter, type Shared } from "./call.js";
import { builtInKindOf } from "./describe.js";
import { byteArrayOf } from "./text.js";

interface TypedArrayClass {
  new (length: number): TypedArray;
  new (buffer: ArrayBuffer, offset: number, length: number): TypedArray;
}

export interface ListForm {
  readonly element: Converter;
  /** Makes the translated form from translated elements, or over a typed array of the kind `array`. */
  readonly make: (elements: never) => object;
  /** What a list of numbers comes out as. */
  readonly array?: TypedArrayClass;
  /** The Zig elements lie in a typed array of that kind, so one can be shared. */
  readonly isStored?: boolean;
  /** Such a typed array can hold values that the element type cannot, as with `u3`. */
  readonly isNarrower?: boolean;
  readonly length?: number;
  /** An array or a vector itself, as against a pointer or a slice. */
  readonly isValue?: boolean;
  readonly isMutable?: boolean;
  readonly sentinel?: unknown;
  /** A many-pointer, which ends at its first sentinel. */
  readonly isUnbounded?: boolean;
}

type Run = Elements<unknown>;
type List = unknown[];

class ListConverter implements Converter {
  declare readonly name: string;
  declare private readonly form: ListForm;
  declare private readonly inward: Shared;
  declare private readonly outward: Shared;

  constructor(name: string, form: ListForm) {
    this.name = name;
    this.form = form;
    this.inward = {
      placeholder: (source) => this.make(new Array<unknown>((source as List).length)),
      convert: (source, call) => this.copyIn(source as List, call),
      fill(placeholder, made) {
        let index = 0;
        for (const element of made as Run) (placeholder as Run).put(index++, element);
      },
    };
    this.outward = {
      placeholder: () => [],
      convert: (source, call) => this.copyOut(source as Run, call),
      fill: (placeholder, made) => void Object.assign(placeholder, made),
    };
  }

  toZig(value: unknown, call: Call): unknown {
    const { form } = this;
    const typed = this.typedArrayOf(value);
    const list = (typed ?? value) as List;
    if (typed === null && !Array.isArray(value)) {
      const kinds = form.array === undefined ? "an array" : `an array or ${form.array.name}`;
      call.wrongKind(value, `${this.name} (${kinds})`);
    }
    if (form.length !== undefined && list.length !== form.length) {
      throw new TypeError(
        `${call.place}: expected ${this.name}, found a list whose length is ${list.length}`,
      );
    }
    if (form.isValue === true) return this.copyIn(list, call);
    if (typed === null || form.isStored !== true || "sentinel" in form)
      return call.share(this.inward, list);
    if (form.isNarrower === true) this.elementsIn(list, call);
    return form.make(typed as never);
  }

  fromZig(value: unknown, call: Call): unknown {
    // A pointer that Zig has left undefined.
    if (value === undefined) return value;
    const { form } = this;
    const run = value as Run;
    if (form.array !== undefined) return this.numbersOut(run, form.array, call);
    const mayLeadBack = form.isValue !== true && form.element.isScalar !== true;
    return mayLeadBack && this.lengthOf(run) > 0
      ? call.share(this.outward, run)
      : this.copyOut(run, call);
  }

  refresh(old: unknown, value: unknown, call: Call): unknown {
    if (this.form.isValue !== true) {
      const isShared = (value as Run | undefined)?.buffer === old;
      const isSame = isShared && this.lengthOf(value as Run) === (old as List).length;
      // A list that is still in its place is brought up to date on its own.
      return isSame || call.resultOf(this.inward, old) === value ? old : this.fromZig(value, call);
    }
    const isList = Array.isArray(old) || ArrayBuffer.isView(old);
    if (!isList || !call.claim(old)) return this.fromZig(value, call);
    this.update(old as List, value as Run, call);
    return old;
  }

  /** The elements of an array in an instance are that instance's own. */
  view(place: { value: unknown }, call: Call): unknown {
    const { array, isValue } = this.form;
    if (array !== undefined || isValue !== true) return this.fromZig(place.value, call);
    return this.copyOut(place.value as Run, call, true);
  }

  lend(value: unknown, call: Call): unknown {
    const plain = this.fromZig(value, call) as List;
    if (this.form.isMutable !== true) return plain;
    const run = value as Run;
    const length = this.lengthOf(run);
    call.afterwards(() => {
      if (plain.length !== length) call.wrongKind(plain, `${this.name} (of the same length)`);
      call.finished(this.elementsIn(plain, call)).forEach((each, index) => run.put(index, each));
    });
    return plain;
  }

  private typedArrayOf(value: unknown): TypedArray | null {
    const { array } = this.form;
    if (array === undefined || !ArrayBuffer.isView(value)) return null;
    if (value instanceof array) return value;
    if (array === Uint8Array) return byteArrayOf(value);
    if (builtInKindOf(value) !== array.name) return null;
    const { buffer, byteOffset, length } = value as TypedArray;
    return new array(buffer as ArrayBuffer, byteOffset, length);
  }

  private lengthOf(run: Run): number {
    const { length, isUnbounded, sentinel } = this.form;
    if (isUnbounded !== true) return length ?? run.length;
    const room = (run.buffer as List).length - run.offset;
    let end = 0;
    while (end < room && run.get(end) !== sentinel) end++;
    return end;
  }

  private make(elements: List): Run {
    const { form } = this;
    if (!("sentinel" in form)) return form.make(elements as never) as Run;
    return (form.make([...elements, form.sentinel] as never) as Run).view(0, elements.length);
  }

  private elementsIn(list: List, call: Call): List {
    const { element, isUnbounded, sentinel } = this.form;
    const { path } = call;
    const elements: List = [];
    const last = path.push(0) - 1;
    for (let index = 0; index < list.length; index++) {
      path[last] = index;
      elements.push(element.toZig(list[index], call));
      if (isUnbounded === true && elements[index] === sentinel)
        call.wrongKind(list[index], `an element of ${this.name} other than its sentinel`);
    }
    path.pop();
    return elements;
  }

  private copyIn(list: List, call: Call): Run {
    const run = this.make(this.elementsIn(list, call));
    if (this.form.isMutable === true)
      call.afterwards(() => this.update(list, call.resultOf(this.inward, list) as Run, call));
    return run;
  }

  private update(list: List, run: Run, call: Call): void {
    const { path } = call;
    const last = path.push(0) - 1;
    for (let index = 0, length = this.form.length ?? run.length; index < length; index++) {
      path[last] = index;
      const now = refreshed(this.form.element, list[index], run.get(index), call);
      if (!Object.is(now, list[index])) list[index] = now;
    }
    path.pop();
  }

  private copyOut(run: Run, call: Call, isInPlace = this.form.isMutable === true): List {
    const { element } = this.form;
    const { path } = call;
    const list: List = [];
    const last = path.push(0) - 1;
    for (let index = 0, length = this.lengthOf(run); index < length; index++) {
      path[last] = index;
      list.push(
        isInPlace
          ? viewed(element, new ElementPointer(run, index), call)
          : element.fromZig(run.get(index), call),
      );
    }
    path.pop();
    return list;
  }

  private numbersOut(run: Run, array: TypedArrayClass, call: Call): TypedArray {
    const length = this.lengthOf(run);
    const numbers = new array(length);
    const { buffer, offset } = run;
    if (this.form.isStored === true && ArrayBuffer.isView(buffer)) {
      numbers.set((buffer as TypedArray).subarray(offset, offset + length) as never);
      return numbers;
    }
    const holdsBigints = array.name.startsWith("Big");
    for (let index = 0; index < length; index++) {
      const number = this.form.element.fromZig(run.get(index), call) as number | bigint;
      if (typeof number === "bigint" && !holdsBigints)
        throw new RangeError(
          `${call.place}: ${number} in a ${this.name} is too large for a number`,
        );
      numbers[index] = number;
    }
    return numbers;
  }
}

export function plainList(name: string, form: ListForm): Converter {
  return new ListConverter(name, form);
}

export function plainTuple(name: string, parts: readonly Converter[]): Converter {
  const mapParts = (call: Call, convert: (part: Converter, index: number) => unknown): List =>
    parts.map((part, index) => {
      call.path.push(index);
      const made = convert(part, index);
      call.path.pop();
      return made;
    });
  const fromZig = (value: unknown, call: Call): List =>
    mapParts(call, (part, index) => part.fromZig((value as List)[index], call));
  return {
    name,
    fromZig,
    toZig(value, call) {
      if (!Array.isArray(value) || value.length !== parts.length)
        return call.wrongKind(value, `${name} (an array whose length is ${parts.length})`);
      return mapParts(call, (part, index) => part.toZig(value[index], call));
    },
    refresh(old, value, call) {
      if (!Array.isArray(old) || !call.claim(old)) return fromZig(value, call);
      mapParts(call, (part, index) => {
        const now = refreshed(part, old[index], (value as List)[index], call);
        if (!Object.is(now, old[index])) old[index] = now;
      });
      return old;
    },
  };
}
