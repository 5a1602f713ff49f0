import { autocompletion, type CompletionSource, closeBrackets, closeBracketsKeymap } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { jsonLanguage } from '@codemirror/lang-json';
import { bracketMatching, foldGutter, indentOnInput } from '@codemirror/language';
import { type Diagnostic, lintGutter, setDiagnostics } from '@codemirror/lint';
import { searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { EditorView, highlightActiveLine, keymap, lineNumbers, placeholder } from '@codemirror/view';
import { highlighting, languageOf } from './languages.js';
import type { Range } from './locate.js';

const SNIFFED = 1000;
const SURFACE = { background: 'var(--panel)', color: 'var(--ink)' };
const theme = EditorView.theme({
  '&': { height: '100%', fontSize: '13px' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '20px' },
  '.cm-content': { caretColor: 'var(--ink)' },
  '.cm-gutters': { ...SURFACE, color: 'var(--faint)', border: 'none' },
  '.cm-activeLine': { background: 'color-mix(in srgb, var(--accent) 7%, transparent)' },
  '.cm-panels': SURFACE,
  '.cm-panels-bottom': { borderTop: '1px solid var(--line)' },
  '.cm-textfield, .cm-button': { ...SURFACE, border: '1px solid var(--line)', borderRadius: '4px', fontSize: '13px' },
  '.cm-button:active': { backgroundImage: 'none' },
  '.cm-panel.cm-search [name=close]': { color: 'var(--ink)', fontSize: '18px' },
  '.cm-searchMatch': { background: 'color-mix(in srgb, var(--warn) 30%, transparent)' },
  '.cm-searchMatch-selected': { outline: '1px solid var(--warn)' },
  '.cm-foldPlaceholder': { ...SURFACE, borderColor: 'var(--line)' },
  '.cm-placeholder': { color: 'var(--faint)' },
  '.cm-tooltip': { ...SURFACE, border: '1px solid var(--line)', borderRadius: '6px' },
});

export class Editor {
  private readonly view: EditorView;
  private readonly language = new Compartment();
  private readonly extensions: Extension;

  constructor(host: HTMLElement, complete: CompletionSource, onEdit: (text: string, isAllNew: boolean) => void) {
    const { language } = this;
    this.extensions = [
      [lineNumbers(), lintGutter(), foldGutter(), highlightActiveLine(), highlighting, theme, EditorView.lineWrapping],
      [history(), indentOnInput(), bracketMatching(), closeBrackets(), autocompletion()],
      placeholder('Type or paste a source'),
      keymap.of([...closeBracketsKeymap, ...defaultKeymap, ...historyKeymap, ...searchKeymap]),
      jsonLanguage.data.of({ autocomplete: complete }),
      EditorState.transactionExtender.of(({ docChanged, newDoc, startState }) => {
        const wanted = docChanged && languageOf(newDoc.sliceString(0, SNIFFED));
        return wanted && wanted !== language.get(startState) ? { effects: language.reconfigure(wanted) } : null;
      }),
      EditorView.contentAttributes.of({ 'aria-label': 'Source' }),
      EditorView.updateListener.of(({ docChanged, state, startState, changes }) => {
        let replaced = 0;
        changes.iterChangedRanges((from, to) => {
          replaced += to - from;
        });
        if (docChanged) onEdit(state.doc.toString(), replaced === startState.doc.length);
      }),
    ];
    // In a shadow root its styles are constructed sheets, so the page's policy need not allow inline ones.
    this.view = new EditorView({ parent: host.attachShadow({ mode: 'open' }) });
  }

  /** It starts a new history, so that no undo can empty a draft, or put another's text into it. */
  load(doc: string): void {
    const language = this.language.of(languageOf(doc.slice(0, SNIFFED)));
    this.view.setState(EditorState.create({ doc, extensions: [this.extensions, language] }));
    this.view.scrollDOM.scrollTo(0, 0);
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
