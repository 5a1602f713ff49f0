import { isUtf8 } from 'node:buffer';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { elementsOf, reference, referenceOperations, render } from './fixtures.js';

const folder = process.env.CORPUS_DIR && join(process.env.CORPUS_DIR, 'graphs');
const names = folder ? readdirSync(folder).filter((name) => name.endsWith('.dot')) : [];

describe.skipIf(!folder)('the corpus in CORPUS_DIR', () => {
  it('lists graphs', () => expect(names.length).toBeGreaterThan(0));

  for (const name of names) {
    it(`${name} has the words and shapes that Graphviz gives it`, async () => {
      const bytes = readFileSync(join(folder, name));
      const source = bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1').replace(/charset=\w+/, '');
      const operations = referenceOperations(await reference(source));
      const elements = await elementsOf(bytes);
      const words = (list) => list.flatMap(({ text }) => text ?? []).sort();
      expect(words(elements)).toEqual(words(operations));
      // The first of Graphviz's shapes is the background.
      expect(elements.length).toBe(operations.filter(({ op }) => 'eEpPbBLT'.includes(op)).length - 1);
      expect((await render(bytes)).warnings.filter(({ code }) => code !== 'ignored_attribute')).toEqual([]);
    });
  }
});
