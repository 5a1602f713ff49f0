// Kroki's options for each language, written into the source. Each function returns the source with the option
// in it, or undefined if there is no such option.
import { invalid, quote } from '../base/errors.js';
import type { Warnings } from '../base/warnings.js';
import { fencedSources } from '../inputs/diagram/mermaid/source.js';
import { START } from '../inputs/diagram/plantuml/blocks.js';

export type WithOption = (source: string, name: string, value: string, warnings: Warnings) => string | undefined;

/** All before the first brace that is in no comment or string. */
const DOT_HEAD = /"(?:[^"\\]|\\.)*"|\/\*.*?(?:\*\/|$)|(?:\/\/|#)[^\n]*|\{/gs;
const DOT_FLAGS = new Map([
  ['layout', 'graph-attribute-layout'],
  // It is the -s of the dot command.
  ['scale', 'graph-attribute-inputscale'],
]);
const WITH_CAPITALS = ['Damping', 'K', 'T0', 'TBbalance', 'URL', 'edgeURL', 'headURL', 'labelURL', 'tailURL'];
const POINTS_AN_INCH = 72;

const dotString = (text: string): string => `"${text.replace(/\\*("|$)/g, (_, mark: string) => mark && '\\"')}"`;

function checkScale(source: string, value: string, warnings: Warnings): void {
  if (!(Number(value) >= 0)) throw invalid('/scale', `Must be a number of units to the inch, not ${quote(value)}.`);
  if (Number(value) !== POINTS_AN_INCH && !/\bpos\b/.test(source))
    warnings.add(
      'unused_option',
      'scale is the unit of pos, which the graph does not use. graph-attribute-dpi makes it larger.',
    );
}

export const withDotOption: WithOption = (source, given, value, warnings) => {
  const name = given.toLowerCase();
  const [, owner, lowered] = /^(graph|node|edge)-attribute-(\w+)$/.exec(DOT_FLAGS.get(name) ?? name) ?? [];
  if (!owner) return undefined;
  if (name === 'scale') checkScale(source, value, warnings);
  const attribute = WITH_CAPITALS.find((known) => known.toLowerCase() === lowered) ?? lowered;
  for (const { 0: token, index } of source.matchAll(DOT_HEAD))
    if (token === '{')
      return `${source.slice(0, index + 1)}${owner}[${attribute}=${dotString(value)}];${source.slice(index + 1)}`;
  return source;
};

/** `Title-Top-Margin` is `titleTopMargin`, which may also be given as that. */
const mermaidKey = (name: string): string =>
  /^[a-z]+[A-Z]\w*$/.test(name)
    ? name
    : name.toLowerCase().replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());

/** `er_title-top-margin` is `er.titleTopMargin`. Mermaid warns of a key that it does not have. */
export const withMermaidOption: WithOption = (source, name, value) => {
  if (!/^[\w-]{1,200}$/.test(name)) return undefined;
  const leaf = /^(true|false|-?(0|[1-9]\d*)(\.\d+)?)$/.test(value) ? JSON.parse(value) : value;
  const config = name.split('_').reduceRight((inner, key) => ({ [mermaidKey(key)]: inner }), leaf);
  // Either would end the directive or its string.
  const json = JSON.stringify(config).replaceAll('%', '\\u0025').replaceAll("'", '\\u0027');
  return `${fencedSources(source)[0]?.text ?? source}\n%%{init: ${json}}%%\n`;
};

export const withPlantUmlOption: WithOption = (source, given, value) => {
  const name = given.toLowerCase();
  // Kroki would leave the source out of the picture, and ours never holds it.
  if (name === 'no-metadata') return source;
  if (name !== 'theme') return undefined;
  if (!/^[\w-]{1,100}$/.test(value)) throw invalid('/theme', `${quote(value)} is not the name of a PlantUML theme.`);
  const startLine = new RegExp(`${START.source}.*`, 'm');
  return START.test(source) ? source.replace(startLine, `$&\n!theme ${value}`) : `!theme ${value}\n${source}`;
};
