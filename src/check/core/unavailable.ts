/** Whether an error is for C code or a package that cannot be had, and so no fault of the Zig's. */
export function isUnavailable(message: string): boolean {
  return /^module .* is not available: |^@cImport is not supported/.test(message);
}
