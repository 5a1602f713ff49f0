import { describe, expect, it } from 'vitest';
import { withoutEndMarks } from '../../src/base/encoding.js';
import { kindOf } from '../../src/inputs/kinds.js';
import { runJob } from '../../src/jobs/run-job.js';

const draw = (body, kind = kindOf(body)) => runJob({ kind, body, query: { width: 40 } });

describe('a NUL or Ctrl-Z at the end', () => {
  it.each([
    'digraph { a }',
    'pie\n "a": 1',
    '{"nodes": ["a"]}',
    '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><circle r="5"/></svg>',
    '<p>a</p>',
    'v 0 0 0\nv 1 0 0\nv 0 1 1\nf 1 2 3',
  ])('changes nothing in %j', async (text) => {
    const { bytes, warnings } = await draw(Buffer.from(text));
    for (const body of [
      Buffer.from(`${text}\0\0`),
      Buffer.from(`${text}\r\n\x1a\n`),
      Buffer.from(`\ufeff${text}\0`, 'utf16le'),
    ])
      expect(await draw(body)).toMatchObject({ bytes, warnings });
  });

  it('is kept in a binary file', () => {
    for (const text of [
      'glTF\x02\0\0\0a\0\0',
      'ply\nformat binary_little_endian 1.0\nend_header\n\0\0\0\0',
      '\0\0\0\0',
    ])
      expect(withoutEndMarks(Buffer.from(text))).toHaveLength(text.length);
  });
});

it.each([
  ['<?xml version="1.0"?>\n<mxfile host="a"><diagram/></mxfile>', /draw\.io.*SVG.*\/v1\/svg/],
  ['{"type": "excalidraw", "version": 2, "elements": []}', /Excalidraw.*SVG.*\/v1\/svg/],
  ['# A note\nserver {\n  shape: cylinder\n}', /is D2.*SVG.*\/v1\/svg/],
  ['a -> b: hello', /like D2.*@startuml/],
])('%j is named, with its export', async (text, message) => {
  for (const kind of [undefined, 'diagram'])
    await expect(draw(Buffer.from(text), kind)).rejects.toMatchObject({
      status: 415,
      message: expect.stringMatching(message),
    });
});
