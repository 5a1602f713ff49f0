// Markdown is parsed with a word standing in for each value, so no value has any part in how it is read.
import { createHash } from 'node:crypto';
import type { Context } from '../../base/context.js';
import { FENCE_LANGUAGES, type LanguageName } from '../../inputs/languages.js';
import type { LateValues } from '../../inputs/markdown/late-values.js';
import { fencedChart } from './fenced-chart.js';
import { fill } from './fill.js';
import { dot } from './languages/dot.js';
import { markup } from './languages/markup.js';
import { mermaid } from './languages/mermaid.js';
import { plainText, restrictedTo } from './languages/plain.js';
import { plantUml } from './languages/plantuml.js';
import { HOLE, type Language, refusal, type Slot } from './slots.js';

const stl = restrictedTo(/^[\w.+-]*$/, 'in a model, so it must be a number or one word.');
const math = restrictedTo(/^[\p{L}\p{N} .,+-]*$/u, 'in a formula, so it must be numbers or words.');

export function withStandIns(text: string, slots: Slot[], context: Context): { text: string; values: LateValues } {
  // It follows from the values, so none of them can hold it.
  const hash = createHash('sha1');
  for (const { value } of slots) hash.update(JSON.stringify(value));
  const prefix = `v${hash.digest('hex').slice(0, 12)}`;
  const standIn = new RegExp(`${prefix}(\\d+)v`, 'g');
  const slotsIn = (part: string): Slot[] => [...part.matchAll(standIn)].map(([, i]) => slots[Number(i)]);
  const filled = (part: string, language: Language): string =>
    part.includes(prefix) ? fill(part.replace(standIn, HOLE), slotsIn(part), language, context.warnings) : part;
  const chart = fencedChart(context);
  // The type makes each new language say how a value is written in it.
  const drawn: Record<LanguageName, Language> = {
    Mermaid: mermaid,
    DOT: dot,
    PlantUML: plantUml,
    Vega: chart,
    'Vega-Lite': chart,
    'Chart.js': chart,
    ECharts: chart,
  };
  const fenced = new Map(Object.entries({ svg: markup, stl, math }));
  for (const [fence, name] of FENCE_LANGUAGES) fenced.set(fence, drawn[name]);
  let next = 0;
  return {
    text: text.replaceAll(HOLE, () => {
      const { value } = slots[next++];
      // A count may number a list or a footnote.
      return Number.isSafeInteger(value) && Number(value) >= 0 ? String(value) : `${prefix}${next - 1}v`;
    }),
    values: {
      inText: (part) => filled(part, plainText),
      inHtml: (part) => filled(part, markup),
      inFence(part, language) {
        const [slot] = slotsIn(language);
        if (slot) throw refusal(slot, 'A value cannot be the language of a fenced block. Choose it with a condition.');
        return filled(part, fenced.get(language) ?? plainText);
      },
    },
  };
}
