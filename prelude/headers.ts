/** A hash map finds its header by a cast on every access. This remembers what the cast gave. */
let headers: WeakMap<object, unknown> | undefined;
let lastMetadata: object | null = null;
let lastHeader: unknown;
let earlierMetadata: object | null = null;
let earlierHeader: unknown;

export function recallHeader<Header>(metadata: object): Header | undefined {
  if (metadata === lastMetadata) return lastHeader as Header;
  if (metadata === earlierMetadata) return earlierHeader as Header;
  const found = headers?.get(metadata);
  return found === undefined ? undefined : (note(metadata, found) as Header);
}

function note(metadata: object, header: unknown): unknown {
  earlierMetadata = lastMetadata;
  earlierHeader = lastHeader;
  lastMetadata = metadata;
  return (lastHeader = header);
}

export function rememberHeader<Header>(metadata: object, header: Header): Header {
  (headers ??= new WeakMap()).set(metadata, header);
  return note(metadata, header) as Header;
}
