// Walks css-tree's list of CSS's properties, which is MDN's.
import { readdirSync, readFileSync } from 'node:fs';
import { lexer } from 'css-tree';
import { expect, it } from 'vitest';
import { definitionOf } from '../../src/css/cascade/definitions.js';
import { isInert } from '../../src/css/cascade/left-out.js';
import { SLOTS } from '../../src/css/cascade/style.js';
import { drawHtml } from './support.js';

const NAMES = Object.keys(lexer.properties).filter((name) => !name.startsWith('--'));
const warningsOf = async (html) =>
  (await drawHtml(`${html}a`, { width: 20, height: 20, format: 'png' })).warnings
    .map(({ message }) => message)
    .join('\n');

it('reads, names in a warning, or lists as changing no picture, each property of CSS', async () => {
  expect(NAMES.length).toBeGreaterThan(600);
  const silent = [];
  for (const name of NAMES.filter((each) => !isInert(each)))
    if (!(await warningsOf(`<div style="${name}: 7px no-such(value)"></div>`)).includes(name)) silent.push(name);
  expect(silent).toEqual([]);
});

/** These are read by names that are put together, and the last takes only its initial value. */
const EXEMPT = /^(border(Top|Right|Bottom|Left)Color|imageOrientation)$/;

it('uses every property that it reads', () => {
  const code = ['src/css', 'src/inputs/svg']
    .flatMap((top) => readdirSync(top, { recursive: true }).map((name) => `${top}/${name}`))
    .filter((path) => path.endsWith('.ts') && !/cascade.(properties|shorthands|grid-shorthands|definitions)/.test(path))
    .map((path) => readFileSync(path, 'utf8'))
    .join('\n');
  expect(Object.keys(SLOTS).filter((key) => !new RegExp(`\\b${key}\\b`).test(code) && !EXEMPT.test(key))).toEqual([]);
});

it('lists no property as changing no picture that it also reads', () => {
  expect(NAMES.filter((name) => isInert(name) && definitionOf(name, false) && !name.startsWith('-'))).toEqual([]);
});

it.each([
  ['<p style="writing-mode: vertical-rl">a', 'writing-mode'],
  ['<p style="transform: perspective(9px) rotateY(20deg)">a', 'transform'],
  ['<p style="float: left; shape-outside: circle()">a', 'shape-outside'],
  ['<p style="display: grid; grid-template-columns: subgrid">a', 'subgrid'],
  ['<p style="display: flex; align-items: last baseline">a', 'last baseline'],
  ['<p style="position: fixed; inset: 0; margin: 0; backdrop-filter: invert(1)">'.repeat(4), 'backdrop-filter'],
  ['<style>p:no-such { color: red }</style>', ':no-such'],
  ['<style>@container (width > 1px) { p { color: red } }</style>', 'container'],
  ['<style>@counter-style x { system: cyclic }</style>', 'counter-style'],
  ['<iframe src="a.html"></iframe>', 'iframe'],
  ['<math><mi>x</mi></math>', 'math'],
  ['<script>1</script>', 'scripts'],
  ['<img src="https://example.invalid/a.png">', 'example.invalid/a.png'],
  ['<link rel="stylesheet" href="https://example.invalid/a.css">', 'example.invalid/a.css'],
  ['<img src="data:image/png;base64,AAAA">', 'left out'],
])('names what it leaves out of %s', async (html, word) => {
  expect(await warningsOf(html)).toContain(word);
});

it('says nothing of rules that match nothing, or that change no still picture', async () => {
  expect(
    await warningsOf(
      '<style>.absent { writing-mode: vertical-rl } a:hover { color: red } body { cursor: pointer; transition: all 1s }</style>',
    ),
  ).toBe('');
});
