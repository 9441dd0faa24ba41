/** Scalar arithmetic: from operands that are already emitted, to one expression. See `contract.ts`. */
export { numericBuiltin } from "./builtins.js";
export { numericComparison } from "./comparison.js";
export { numericCoercion } from "./conversions.js";
export { numericLiteral, numericType } from "./literals.js";
export { numericBinary, numericUnary } from "./operators.js";
