// Each graph is drawn with and without its text. Wherever the two differ, the second must show a node's fill.
import { describe, expect, it } from 'vitest';
import { DEFINITIONS } from '../../../schemas/fields.js';
import { pixels } from './fixtures.js';

const LABELS = [
  'WWWWMMMM wide bold letters WWWWMMMM',
  'ЖШЩЮФЖШЩЮФ Широкие буквы',
  'مرحبا بالعالم שלום עולם',
  '⟶⟶⟶ ∰∰∰ ☃☃☃',
  'Ågjy\nWWWWWWWW\nÉpq',
];

async function expectInside(graphWith) {
  const [inked, bare] = [await pixels(graphWith('#000000')), await pixels(graphWith('#00000000'))];
  let [inside, outside] = [0, 0];
  for (let i = 0; i < bare.data.length; i += 4) {
    if (inked.data[i + 2] === bare.data[i + 2]) continue;
    if (bare.data[i] > 250) inside++;
    else outside++;
  }
  expect(inside).toBeGreaterThan(500);
  expect(outside).toBe(0);
}

describe('labels stay inside', () => {
  it.each(DEFINITIONS.GraphNode.properties.shape.enum)('a typed %s', (shape) =>
    expectInside((textColor) => ({
      background: 'blue',
      direction: 'right',
      nodes: [...LABELS, 'x'.repeat(60)].map((id) => ({ id, shape, textColor, fill: 'white', strokeWidth: 0 })),
    })),
  );

  const forms = {
    box: (text) => `shape=box, margin=0.03, label="${text}"`,
    ellipse: (text) => `label="${text}"`,
    record: (text) => `shape=record, margin=0.03, label="${text}|{x|${text}}"`,
    markup: (text) => `shape=box, margin=0.03, label=<<b>${text}</b><br/><i>${text}</i><sub>gy</sub>>`,
    table: (text) => `shape=plain, label=<<table border="0"><tr><td>${text}</td><td><b>${text}</b></td></tr></table>>`,
  };
  for (const fontname of ['Times-Bold', 'Helvetica-BoldOblique', 'DejaVu Sans Bold', 'Unheard Of']) {
    it.each(Object.keys(forms))(`a DOT %s in ${fontname}`, (form) =>
      expectInside(
        (color) => `digraph { bgcolor=blue; rankdir=LR
          node [style=filled, fillcolor=white, penwidth=0, fontname="${fontname}", fontcolor="${color}"]
          ${LABELS.map((text, i) => `${i} [${forms[form](text)}]`).join(';')} }`,
      ),
    );
  }
});
