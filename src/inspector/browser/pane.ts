/** One side of the page: an editor whose lines can be pointed at and lit. */
import {
  defaultKeymap,
  history,
  historyKeymap,
  indentWithTab,
  isolateHistory,
} from "@codemirror/commands";
import { indentUnit, syntaxHighlighting } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { openSearchPanel, search, searchKeymap } from "@codemirror/search";
import { EditorState, StateEffect, StateField, type Extension } from "@codemirror/state";
import { Decoration, EditorView, keymap, lineNumbers, type DecorationSet } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Mark } from "./messages.js";

export interface PaneOptions {
  readonly label: string;
  readonly extensions: Extension;
  /** `isChosen` tells a click or a move of the cursor from a passing pointer. */
  readonly onPoint: (line: number, isChosen: boolean) => void;
  readonly onLeave: () => void;
  readonly onEdit?: (text: string) => void;
}

const LIT = Decoration.line({ class: "lit" });
const CHOSEN = Decoration.line({ class: "lit chosen" });
const lightLines = StateEffect.define<ReadonlyMap<number, Decoration>>();
const litLines = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(lit, { effects, docChanged, newDoc }) {
    const lines = effects.flatMap((effect) => (effect.is(lightLines) ? [effect.value] : []))[0];
    if (lines === undefined) return docChanged ? Decoration.none : lit;
    const present = [...lines].filter(([line]) => line <= newDoc.lines);
    return Decoration.set(
      present.map(([line, decoration]) => decoration.range(newDoc.line(line).from)),
      true,
    );
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class Pane {
  /** The path of the text on show. */
  path = "";
  /** As it was given, without edits. */
  text = "";
  private readonly view: EditorView;
  private readonly options: PaneOptions;
  /** Keeps each file's undo history and cursor while another is on show. */
  private readonly states = new Map<string, EditorState>();

  constructor(parent: HTMLElement, options: PaneOptions) {
    this.options = options;
    this.view = new EditorView({ parent, state: this.makeState("", false) });
    let pointed = 0;
    const { scrollDOM } = this.view;
    const lineAt = (clientY: number): number => {
      const { from } = this.view.lineBlockAtHeight(clientY - this.view.documentTop);
      return this.view.state.doc.lineAt(from).number;
    };
    scrollDOM.addEventListener("pointerleave", () => {
      pointed = 0;
      options.onLeave();
    });
    scrollDOM.addEventListener("pointermove", ({ clientY }) => {
      const line = lineAt(clientY);
      if (line !== pointed) options.onPoint((pointed = line), false);
    });
    // A click where the cursor already is changes no selection.
    scrollDOM.addEventListener("click", ({ clientY }) => options.onPoint(lineAt(clientY), true));
  }

  show(path: string, text: string, isEditable: boolean): void {
    const { view } = this;
    const isSamePath = path === this.path;
    this.text = text;
    this.states.set(this.path, view.state);
    const kept = this.states.get(path);
    const isCurrent = kept?.doc.eq(kept.toText(text)) === true && kept.readOnly !== isEditable;
    if (isSamePath && isCurrent) return;
    const { scrollLeft, scrollTop } = isSamePath ? view.scrollDOM : { scrollLeft: 0, scrollTop: 0 };
    this.path = path;
    view.setState(isCurrent ? kept : this.makeState(text, isEditable));
    view.scrollDOM.scrollTo(scrollLeft, scrollTop);
  }

  /** As an edit, which the editor's own undo takes back. */
  replaceText(text: string): void {
    const changes = { from: 0, to: this.view.state.doc.length, insert: text };
    this.view.dispatch({ changes, annotations: isolateHistory.of("full") });
  }

  openSearch(): void {
    openSearchPanel(this.view);
  }

  light(pointed: readonly number[], chosen: readonly number[]): void {
    const lines = new Map([
      ...pointed.map((line) => [line, LIT] as const),
      ...chosen.map((line) => [line, CHOSEN] as const),
    ]);
    this.view.dispatch({ effects: lightLines.of(lines) });
  }

  /** Scrolls, unless one of the lines is in view. Only the editor moves, never the page. */
  reveal(lines: readonly number[]): void {
    const { view } = this;
    const { doc } = view.state;
    const { scrollTop, clientHeight } = view.scrollDOM;
    const blocks = lines
      .filter((line) => line <= doc.lines)
      .map((line) => view.lineBlockAt(doc.line(line).from));
    const isInView = blocks.some(
      ({ top, bottom }) => top >= scrollTop && bottom <= scrollTop + clientHeight,
    );
    if (!isInView && blocks[0] !== undefined)
      view.scrollDOM.scrollTop = blocks[0].top - clientHeight / 3;
  }

  mark(marks: readonly Mark[]): void {
    const { state } = this.view;
    const diagnostics = marks
      .filter(({ source, line }) => source === this.path && line <= state.doc.lines)
      .map(({ line, from, to, severity, message }) => {
        const { from: start, to: end } = state.doc.line(line);
        return {
          from: Math.min(start + from, end),
          to: Math.min(start + Math.max(from, to), end),
          severity,
          message,
        };
      });
    this.view.dispatch(setDiagnostics(state, diagnostics));
  }

  private makeState(text: string, isEditable: boolean): EditorState {
    const { label, extensions, onPoint, onEdit } = this.options;
    return EditorState.create({
      doc: text,
      extensions: [
        lineNumbers(),
        extensions,
        history(),
        search({ top: true }),
        indentUnit.of("    "),
        // The page keeps Mod-Enter for Run.
        keymap.of([
          ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter"),
          ...historyKeymap,
          ...searchKeymap,
          ...(isEditable ? [indentWithTab] : []),
        ]),
        syntaxHighlighting(classHighlighter),
        litLines,
        EditorState.readOnly.of(!isEditable),
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.updateListener.of(({ docChanged, selectionSet, state }) => {
          if (docChanged) onEdit?.(state.doc.toString());
          else if (selectionSet) {
            // An editor may not be changed while it reports a change.
            queueMicrotask(() => onPoint(state.doc.lineAt(state.selection.main.head).number, true));
          }
        }),
      ],
    });
  }
}
