// The editor. All that it knows of the language comes from the program.

import { acceptCompletion, autocompletion, type CompletionContext, type CompletionResult } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { Annotation, EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers } from "@codemirror/view";
import type { Engine } from "./engine";
import type { Analysis, Completions, Slider } from "./protocol";

/** Marked stretches, which move with the text until they are set anew. */
function markings(): { set: (marks: Analysis["marks"]) => StateEffect<DecorationSet>; field: Extension } {
  const effect = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, change) => change.effects.find((each) => each.is(effect))?.value ?? old.map(change.changes),
    provide: (own) => EditorView.decorations.from(own),
  });
  const ranges = (marks: Analysis["marks"]) =>
    marks.filter(({ from, to }) => from < to).map(({ from, to, role }) => Decoration.mark({ class: role }).range(from, to));
  return { set: (marks) => effect.of(Decoration.set(ranges(marks))), field };
}

const [colours, culprit] = [markings(), markings()];
const dragged = Annotation.define<boolean>();

export interface Listener {
  changed(text: string, isDragged: boolean): void;
  slidersFound(sliders: Slider[]): void;
}

export class Editor {
  private readonly view: EditorView;
  private sliders: (Slider | null)[] = [];
  private isAnalysing = false;

  constructor(
    parent: HTMLElement,
    private readonly engine: Engine,
    private readonly listener: Listener,
  ) {
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Starts afresh, so that undoing cannot bring in another script. */
  load(text: string): void {
    const extensions = [
      lineNumbers(),
      history(),
      colours.field,
      culprit.field,
      autocompletion({ override: [(context) => this.complete(context)], icons: false, selectOnOpen: false }),
      keymap.of([
        // The page runs the script on these, and the editor must not add a line.
        { key: "Mod-Enter", run: () => true, shift: () => true },
        { key: "Shift-Enter", run: () => true },
        { key: "Tab", run: acceptCompletion },
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Script" }),
      EditorView.updateListener.of(({ docChanged, changes, transactions }) => {
        if (!docChanged) return;
        const isDragged = transactions.every((each) => each.annotation(dragged));
        // A number that has been typed over is no slider's until the script is read again.
        this.sliders = this.sliders.map((slider) =>
          slider && (isDragged || !changes.touchesRange(slider.from, slider.to))
            ? { ...slider, from: changes.mapPos(slider.from, -1), to: changes.mapPos(slider.to, 1) }
            : null,
        );
        this.listener.changed(this.text, isDragged);
        void this.analyse();
      }),
    ];
    this.sliders = [];
    this.listener.slidersFound([]);
    this.view.setState(EditorState.create({ doc: text, extensions }));
    void this.analyse();
  }

  /** Writes a slider's number anew. */
  drag(place: number, insert: string): void {
    const slider = this.sliders[place];
    if (slider) this.view.dispatch({ changes: { from: slider.from, to: slider.to, insert }, annotations: dragged.of(true) });
  }

  blame(range: [number, number] | null): void {
    this.view.dispatch({ effects: culprit.set(range ? [{ from: range[0], to: range[1], role: "culprit" }] : []) });
  }

  private async analyse(): Promise<void> {
    if (this.isAnalysing) return;
    this.isAnalysing = true;
    const code = this.text;
    const analysis = await this.engine.ask<Analysis>({ kind: "analyse", code }).catch(() => ({ marks: [], sliders: null }));
    this.isAnalysing = false;
    if (code !== this.text) return this.analyse();
    this.view.dispatch({ effects: colours.set(analysis.marks) });
    if (analysis.sliders) this.listener.slidersFound((this.sliders = analysis.sliders));
    else if (this.sliders.includes(null)) this.listener.slidersFound((this.sliders = []));
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    if (!context.explicit && !context.matchBefore(/\p{L}{2}[\p{L}\d_]*|\\\p{L}*/u)) return null;
    const code = context.state.doc.toString();
    const { from, options } = await this.engine.ask<Completions>({ kind: "complete", code, before: code.slice(0, context.pos) });
    return { from, filter: false, options: options.map(({ label, apply, info }) => ({ label, apply, info: info ?? undefined })) };
  }
}
