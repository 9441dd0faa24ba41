/**
 * The same number. An engine holds an integer that came from floating-point arithmetic as a float,
 * and one such value stored in a field makes that field a boxed float in every object of the class.
 * A made-up length, such as the greatest `usize`, may arrive as a bigint. Were this a `const`, V8
 * would allocate slices that it can otherwise do without.
 */
export function compact(value: number): number {
  return typeof value === "number" && (value | 0) === value ? value | 0 : value;
}
