import { deflateSync, gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { unpack } from '../../src/jobs/unpack.js';

const plain = Buffer.alloc(9e6, 'ab');

it.each([
  ['zlib, which states no size', { body: deflateSync(plain), contentEncoding: 'deflate' }],
  ['gzip whose last member is empty', { body: Buffer.concat([gzipSync(plain), gzipSync('')]) }],
])('reserves the memory for %s', (_, job) => {
  const reserved = [];
  const budget = { limits: { bodyBytes: 2 ** 27 }, check() {}, reserve: (bytes) => reserved.push(bytes) };
  expect(plain.equals(unpack(job, { budget }))).toBe(true);
  expect(reserved.at(-1)).toBeGreaterThanOrEqual(plain.length * 2);
  expect(reserved.at(-1)).toBeLessThan(plain.length * 8);
});
