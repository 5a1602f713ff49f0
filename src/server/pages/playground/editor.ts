import { autocompletion, type CompletionSource, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { jsonLanguage } from '@codemirror/lang-json';
import { bracketMatching, foldGutter, indentOnInput } from '@codemirror/language';
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { Compartment, EditorState } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers } from '@codemirror/view';
import { highlighting, languageOf } from './languages.js';
import type { Range } from './locate.js';

const SURFACE = { background: 'var(--panel)', color: 'var(--ink)' };
const theme = EditorView.theme({
  '&': { height: '100%', fontSize: '13px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '20px' },
  '.cm-content': { caretColor: 'var(--ink)' },
  '.cm-gutters': { ...SURFACE, color: 'var(--faint)', border: 'none' },
  '.cm-activeLine': { background: 'color-mix(in srgb, var(--accent) 7%, transparent)' },
  '.cm-panels': SURFACE,
  '.cm-tooltip': { ...SURFACE, border: '1px solid var(--line)', borderRadius: '6px' },
});

export class Editor {
  private readonly view: EditorView;

  constructor(host: HTMLElement, complete: CompletionSource, onEdit: (text: string) => void) {
    const language = new Compartment();
    this.view = new EditorView({
      // In a shadow root its styles are constructed sheets, so the page's policy need not allow inline ones.
      parent: host.attachShadow({ mode: 'open' }),
      extensions: [
        [lineNumbers(), lintGutter(), foldGutter(), highlightActiveLine(), highlighting, theme],
        [history(), indentOnInput(), bracketMatching(), closeBrackets(), autocompletion()],
        keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
        jsonLanguage.data.of({ autocomplete: complete }),
        language.of([]),
        EditorState.transactionExtender.of(({ docChanged, newDoc, startState }) => {
          const wanted = docChanged && languageOf(newDoc.sliceString(0, 1000));
          return wanted && wanted !== language.get(startState) ? { effects: language.reconfigure(wanted) } : null;
        }),
        EditorView.contentAttributes.of({ 'aria-label': 'Source' }),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && onEdit(state.doc.toString())),
      ],
    });
  }

  /** It is an edit like any other, so undo brings back what an example replaced. */
  replace(text: string): void {
    this.view.dispatch({ changes: { from: 0, to: this.view.state.doc.length, insert: text }, scrollIntoView: true });
  }

  mark(diagnostics: Diagnostic[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics));
  }

  select({ from, to }: Range): void {
    const within = (place: number): number => Math.min(place, this.view.state.doc.length);
    this.view.dispatch({
      selection: { anchor: within(from), head: within(to) },
      effects: EditorView.scrollIntoView(within(from), { y: 'center' }),
    });
    this.view.focus();
  }
}
