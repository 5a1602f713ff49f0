// A Liquid template of HTML, Markdown or SVG.
import type { Context } from '../../base/context.js';
import type { Folder } from '../../inputs/folder.js';
import { fill } from './fill.js';
import { markup } from './languages/markup.js';
import { SETTINGS } from './liquid/locale-filters.js';
import { LiquidRun } from './liquid/render.js';
import { withStandIns } from './markdown.js';
import { treeOf, unmentioned, type Values } from './values.js';

export interface Document {
  name: string;
  kind: string;
  body: Uint8Array;
  folder?: Folder;
}

export function fillDocument(
  { name, kind, body, folder }: Document,
  given: Values[],
  context: Context,
): { text: string; unused: string[] } {
  const values = treeOf(given);
  const names = Object.keys(values).filter((one) => !SETTINGS.includes(one));
  const run = new LiquidRun(name, folder, context);
  const { text, slots } = run.run(body, values);
  const unused = unmentioned(names, run.sources.join('\n'));
  if (kind !== 'markdown') return { text: fill(text, slots, markup, context.warnings), unused };
  const markdown = withStandIns(text, slots, context);
  context.lateValues = markdown.values;
  return { text: markdown.text, unused };
}
