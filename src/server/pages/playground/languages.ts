import { json } from '@codemirror/lang-json';
import { xml } from '@codemirror/lang-xml';
import { HighlightStyle, StreamLanguage, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { isJson, kindOfText } from './text-kinds.js';

const DIAGRAM_TOKENS: [string | null, RegExp][] = [
  ['comment', /^(%%|\/\/).*|^\/\*.*?\*\//],
  ['string', /^"(\\.|[^"\\])*"?|^\[[^\]="]*\]|^\|[^|]*\|/],
  ['operator', /^[<o*|}]*(--|==|-\.|\.\.|->)[-.=]*[>ox)|{*]*/],
  [
    'keyword',
    /^(@(start|end)\w+|strict|(di|sub)?graph|node|edge|flowchart|\w+(Diagram|Chart)(-v2)?|gantt|pie|mindmap|timeline|journey|gitGraph|participant|actor|loop|alt|else|opt|par|end|[nN]ote|section|title|state|class(Def)?|style|direction|dateFormat|autonumber)\b/,
  ],
  ['propertyName', /^\w+(?=\s*=[^=>])/],
  ['number', /^\d[\d.]*\b/],
  [null, /^\w+:\/\/|^\w+|^./],
];

/** Mermaid and DOT are alike enough in their words for one set of colours. */
const diagram = StreamLanguage.define({
  token: (stream) => DIAGRAM_TOKENS.find(([, pattern]) => stream.match(pattern))?.[0] ?? null,
});

const MARKDOWN_LINES: [string, RegExp][] = [
  ['keyword', /^#{1,6} .*/],
  ['comment', /^(```|~~~).*/],
  ['operator', /^\s*(>|[-*+] (\[[ x]\])?|\d+\. )/],
];
const MARKDOWN_SPANS: [string | null, RegExp][] = [
  ['string', /^`[^`]+`/],
  ['propertyName', /^!?\[[^\]]*\]\([^)]*\)/],
  [null, /^\w+|^./],
];

const markdown = StreamLanguage.define({
  token: (stream) =>
    [...(stream.sol() ? MARKDOWN_LINES : []), ...MARKDOWN_SPANS].find(([, pattern]) => stream.match(pattern))?.[0] ??
    null,
});

const [JSON_SUPPORT, XML_SUPPORT] = [json(), xml()];

export function languageOf(text: string): Extension {
  if (isJson(text)) return JSON_SUPPORT;
  if (kindOfText(text) === 'markdown') return markdown;
  return /^\s*</.test(text) ? XML_SUPPORT : diagram;
}

export const highlighting: Extension = syntaxHighlighting(
  HighlightStyle.define([
    { tag: [tags.propertyName, tags.attributeName], color: 'var(--name)' },
    { tag: [tags.string, tags.attributeValue], color: 'var(--string)' },
    { tag: [tags.number, tags.bool, tags.null, tags.operator], color: 'var(--number)' },
    { tag: [tags.keyword, tags.tagName], color: 'var(--keyword)' },
    { tag: tags.comment, color: 'var(--faint)', fontStyle: 'italic' },
  ]),
);
