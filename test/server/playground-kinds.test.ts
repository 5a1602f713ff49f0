import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { kindOfText } from '../../src/server/pages/playground/text-kinds.js';

it.each(readdirSync('examples').filter((name) => /^(?!model)\w+-/.test(name)))('sends %s to its route', (name) =>
  expect(kindOfText(readFileSync(`examples/${name}`, 'utf8'))).toBe(name.split('-')[0].replace('animation', 'scene')),
);

it.each([
  ['<?xml version="1.0"?>\n<!-- A -->\n<svg>', 'svg'],
  ['<div><svg></svg></div>', 'html'],
  ['<!doctype html><pre>\n# root\n</pre>', 'html'],
  ['{ "type": "div", "props": {', 'html'],
  ['<h1 align="center">A</h1>\n\n## Use', 'markdown'],
  ['[![Build](a.svg)](b)\n\nWords', 'markdown'],
  ['---\ntitle: A\n---\n\n- one\n- two', 'markdown'],
  ['# Notes\n\n```mermaid\ngraph LR\na --> b\n```', 'markdown'],
  ['---\ntitle: A\n---\nflowchart LR\n  a["`**b**`"]', 'diagram'],
  ['# A comment\ndigraph {', 'diagram'],
  ['@startmindmap\n* a\n** b\n@endmindmap', 'diagram'],
  ['flowch', 'diagram'],
])('takes %j for %s', (text, kind) => expect(kindOfText(text)).toBe(kind));
