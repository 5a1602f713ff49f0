import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, vi } from 'vitest';
import { createContext } from '../../../src/base/context.js';
import { textureDecoder } from '../../../src/inputs/model/texture-decoder.js';

vi.mock('../../../src/images/decode.js', () => ({
  decodeImage: async ([delay]) => {
    await sleep(delay);
    throw new Error('damaged');
  },
}));

it('warns of bad textures in the order of asking, not of failing', async () => {
  const context = createContext();
  const decode = textureDecoder(16, context);
  await decode(Uint8Array.of(0), 'first');
  const slow = decode(Uint8Array.of(40), 'slow');
  await sleep(5);
  await Promise.all([slow, decode(Uint8Array.of(0), 'quick')]);
  expect(context.warnings.list().map(({ message }) => message.split('"')[1])).toEqual(['first', 'slow', 'quick']);
});
