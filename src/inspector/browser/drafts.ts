/** The user's edits. They are kept in the browser's storage, and never written to a file. */

/** Storage that survives a reload. Its keys are `zig2ts/1/KIND/NAME`, and its values plain text. */
export class StoredMap {
  /** False once the browser has refused to store something, so that leaving would lose it. */
  isSafe = true;
  readonly entries = new Map<string, string>();
  private readonly prefix: string;
  private readonly storage: () => Storage;

  constructor(kind: string, storage: () => Storage) {
    this.prefix = `zig2ts/1/${kind}/`;
    this.storage = storage;
    this.attempt((found) => {
      for (const key of Object.keys(found).filter((each) => each.startsWith(this.prefix)))
        this.entries.set(key.slice(this.prefix.length), found.getItem(key)!);
    });
  }

  /** Undefined removes the entry. */
  set(name: string, text: string | undefined): void {
    if (text === undefined) this.entries.delete(name);
    else this.entries.set(name, text);
    const key = this.prefix + name;
    this.attempt((found) =>
      text === undefined ? found.removeItem(key) : found.setItem(key, text),
    );
  }

  /** Storage may be full, or switched off. */
  private attempt(use: (storage: Storage) => void): void {
    try {
      use(this.storage());
    } catch (thrown) {
      if (!(thrown instanceof DOMException)) throw thrown;
      this.isSafe = false;
    }
  }
}

/** The editor ends every line with a line feed, whatever the file has. */
function isSameText(left: string, right: string): boolean {
  return left.replace(/\r\n?/g, "\n") === right.replace(/\r\n?/g, "\n");
}

export class Drafts {
  private readonly edited: StoredMap;
  /** For each file, the edits that were last discarded, or replaced by those of a link. */
  private readonly setAside: StoredMap;
  private readonly originals = new Map<string, string>();

  constructor(storage: () => Storage) {
    this.edited = new StoredMap("edited", storage);
    this.setAside = new StoredMap("set-aside", storage);
  }

  /** By path, where the text differs from the file's. */
  get edits(): ReadonlyMap<string, string> {
    return this.edited.entries;
  }

  get wouldBeLost(): boolean {
    return this.edits.size > 0 && !this.edited.isSafe;
  }

  /** Empty for a file that has not been loaded yet. */
  textOf(path: string): string {
    return this.edits.get(path) ?? this.originals.get(path) ?? "";
  }

  canRestore(path: string): boolean {
    const text = this.setAside.entries.get(path);
    return text !== undefined && !isSameText(text, this.textOf(path));
  }

  /** A file whose edits were undone follows the disk again. */
  edit(path: string, text: string): void {
    this.edited.set(path, isSameText(text, this.originals.get(path) ?? "") ? undefined : text);
  }

  noteOriginal(path: string, text: string): void {
    this.originals.set(path, text);
    const edited = this.edits.get(path);
    if (edited !== undefined && isSameText(edited, text)) this.edited.set(path, undefined);
  }

  /** Sets the present edits aside. Without a text, goes back to the file's own. */
  replace(path: string, text?: string): void {
    const present = this.edits.get(path);
    if (present !== undefined && present !== text) this.setAside.set(path, present);
    if (text === undefined) this.edited.set(path, undefined);
    else this.edit(path, text);
  }

  /** Swaps the present edits with those that were set aside. */
  restore(path: string): void {
    this.replace(path, this.setAside.entries.get(path));
  }
}
