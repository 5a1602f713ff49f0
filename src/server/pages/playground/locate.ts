// Finds the stretch of the source that an error or a warning is about.
import { jsonLanguage } from '@codemirror/lang-json';
import type { SyntaxNode } from '@lezer/common';
import { isJson } from './text-kinds.js';

export interface Range {
  from: number;
  to: number;
}

export function childrenOf(node: SyntaxNode): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) if (/^\w/.test(child.name)) children.push(child);
  return children;
}

/** A string's token, or a property's name, without its quotes. */
export const unquoted = (text: string, node: SyntaxNode | null): string =>
  node ? text.slice(node.from + 1, node.to - 1) : '';

export const propertyOf = (text: string, object: SyntaxNode, name: string): SyntaxNode | undefined =>
  object.getChildren('Property').find((property) => unquoted(text, property.firstChild) === name);

/** Where a JSON Pointer leads, or its nearest parent if the field is missing. */
function pointerRange(text: string, pointer: string): Range {
  let value = jsonLanguage.parser.parse(text).topNode.firstChild as SyntaxNode;
  let from = value.from;
  for (const step of pointer.split('/').slice(1)) {
    const name = step.replaceAll('~1', '/').replaceAll('~0', '~');
    const next = value.name === 'Array' ? childrenOf(value)[Number(name)] : propertyOf(text, value, name);
    if (!next) break;
    [from, value] = [next.from, next.name === 'Property' ? (next.lastChild as SyntaxNode) : next];
  }
  const lineEnd = text.indexOf('\n', value.from);
  return { from, to: lineEnd < 0 ? value.to : Math.min(value.to, lineEnd) };
}

function lineRange(text: string, line: number): Range {
  const lines = text.split('\n').slice(0, line);
  const to = lines.join('\n').length;
  return { from: to - (lines.at(-1) as string).trimStart().length, to };
}

/** By its pointer, or the line that it names, or else the first thing that it quotes. */
export function rangeOf(text: string, message: string, pointer?: string): Range | undefined {
  if (message.startsWith('The option')) return undefined;
  const field = pointer ?? /(?:^|\s)((?:\/\w+)+)/.exec(message)?.[1];
  if (field !== undefined && isJson(text)) return pointerRange(text, field);
  const line = Number(/\bline (\d+)/i.exec(message)?.[1]);
  if (line) return lineRange(text, line);
  const named = [...message.matchAll(/"([^"]+)"|(<[\w:-]+)>/g)].map(([, words, tag]) => words ?? tag);
  const found = named.find((words) => text.includes(words));
  return found ? { from: text.indexOf(found), to: text.indexOf(found) + found.length } : undefined;
}
