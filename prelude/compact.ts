/**
 * The same number. An engine holds an integer that came from floating-point arithmetic as a float,
 * and one such value stored in a field makes that field a boxed float in every object of the class.
 */
export const compact = (value: number): number => ((value | 0) === value ? value | 0 : value);
