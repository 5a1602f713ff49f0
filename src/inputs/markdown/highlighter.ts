// highlight.js, with its common languages and a few more. Only those are bundled.
import highlighter from 'highlight.js/lib/common';
import dart from 'highlight.js/lib/languages/dart';
import dockerfile from 'highlight.js/lib/languages/dockerfile';
import dos from 'highlight.js/lib/languages/dos';
import elixir from 'highlight.js/lib/languages/elixir';
import groovy from 'highlight.js/lib/languages/groovy';
import haskell from 'highlight.js/lib/languages/haskell';
import http from 'highlight.js/lib/languages/http';
import latex from 'highlight.js/lib/languages/latex';
import nginx from 'highlight.js/lib/languages/nginx';
import powershell from 'highlight.js/lib/languages/powershell';
import protobuf from 'highlight.js/lib/languages/protobuf';
import scala from 'highlight.js/lib/languages/scala';

const MORE = { dart, dockerfile, dos, elixir, groovy, haskell, http, latex, nginx, powershell, protobuf, scala };
for (const [name, grammar] of Object.entries(MORE)) highlighter.registerLanguage(name, grammar);
highlighter.registerAliases(['vue', 'svelte'], { languageName: 'xml' });

export const canHighlight = (language: string): boolean => Boolean(highlighter.getLanguage(language));

/** Escaped HTML. */
export const highlighted = (code: string, language: string): string =>
  highlighter.highlight(code, { language, ignoreIllegals: true }).value;
