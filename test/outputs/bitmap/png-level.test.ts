import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { renderDrawing } from '../../../src/index.js';

it.each(['social-card', 'shipping-label', 'chart', 'floor-plan'])(
  'keeps the %s within a third of level 3',
  async (name) => {
    const drawing = JSON.parse(readFileSync(`examples/drawing-${name}.json`, 'utf8'));
    for (const scale of [0.4, 1]) {
      const [chosen, third] = [
        await renderDrawing(drawing, { scale }),
        await renderDrawing(drawing, { scale, compression: 3 }),
      ];
      expect(chosen.bytes.length / third.bytes.length).toBeLessThan(4 / 3);
    }
  },
);
