const [NEWLINE, SPACE, QUOTE, APOSTROPHE, SLASH, BACKSLASH] = [10, 32, 34, 39, 47, 92];

/** A 32-bit FNV-1a hash of Zig source, which neither comments nor layout change. */
export function fingerprint(source: string): string {
  let hash = 0x811c9dc5;
  // The character that ends the literal that the loop is in, or 0 outside any.
  let closer = 0;
  for (let at = 0; at < source.length; at++) {
    const code = source.charCodeAt(at);
    if (code < SPACE && closer !== NEWLINE) continue;
    if (closer === 0) {
      if (code === SPACE) continue;
      if (code === SLASH && source.charCodeAt(at + 1) === SLASH) {
        at = source.indexOf("\n", at);
        if (at === -1) break;
        continue;
      }
      closer = code === QUOTE || code === APOSTROPHE ? code : code === BACKSLASH ? NEWLINE : 0;
    } else if (code === closer) closer = 0;
    else if (code === BACKSLASH && closer !== NEWLINE) hash ^= source.charCodeAt(++at) << 8;
    // A checkout on Windows may end the lines of a multiline string in two characters.
    if (code >= SPACE || code === NEWLINE) hash = Math.imul(hash ^ code, 0x01000193);
  }
  return (hash >>> 0).toString(16).padStart(8, "0");
}
