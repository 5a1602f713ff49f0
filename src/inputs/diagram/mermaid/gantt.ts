// A Gantt chart in the request's time zone and language, and with its clock.
import type { Mermaid, RenderResult } from 'mermaid';
import type { DiagramQuery } from '../../../../schemas/query.js';
import { clockOf, localeTagOf } from '../../../base/clock.js';
import type { Warnings } from '../../../base/warnings.js';
import { type Clock, zonedDate } from '../../../base/zoned-date.js';
import { warnOfFixedClock } from '../fixed-clock.js';

const TODAY_MARKER = /<g class="today">.*?<\/g>/g;
const TICK_LABEL = /(?<=<g class="tick"[^>]*>(?:<line[^>]*>)?<text[^>]*>)[^<]+/g;
const ANOTHER_DAY = Date.UTC(2001, 5, 13);

/**
 * Mermaid takes the present moment as an option, but its time zone only from the global `Date`, and setting TZ would
 * have no effect in a worker thread. It draws synchronously, so nothing else sees the other `Date`.
 */
function drawAt(mermaid: Mermaid, text: string, clock: Clock): RenderResult {
  const outer = globalThis.Date;
  globalThis.Date = zonedDate(() => clock);
  try {
    return mermaid.renderSync(text, { id: 'mermaid', now: clock.now });
  } finally {
    globalThis.Date = outer;
  }
}

/** From the English names of months and days. `isLong` settles which of its two forms "May" is. */
function namesIn(locale: string, isLong: boolean): Map<string, string> {
  const names = new Map<string, string>();
  for (const length of isLong ? ['short', 'long'] : ['long', 'short']) {
    for (const field of ['month', 'weekday']) {
      const [english, local] = ['en-US', locale].map(
        (tag) => new Intl.DateTimeFormat(tag, { [field]: length, timeZone: 'UTC', calendar: 'gregory' }),
      );
      // These fall in each month, and on each day of the week.
      for (let month = 0; month < 12; month++) {
        const day = Date.UTC(2001, month, 1);
        names.set(english.format(day), local.format(day));
      }
    }
  }
  return names;
}

export function drawGantt(mermaid: Mermaid, text: string, query: DiagramQuery, warnings: Warnings): RenderResult {
  const clock = clockOf(query);
  const result = drawAt(mermaid, text, clock);
  let { svg } = result;
  if (!query.now) {
    svg = svg.replace(TODAY_MARKER, '');
    if (/^[ \t]*todayMarker[ \t]+(?!off)\S/im.test(text))
      warnings.add('fixed_clock', 'The todayMarker is not drawn, since the query has no now.');
    if (drawAt(mermaid, text, { ...clock, now: ANOTHER_DAY }).svg.replace(TODAY_MARKER, '') !== svg)
      warnOfFixedClock(warnings);
  }
  if (!query.locale) return { ...result, svg };
  const names = namesIn(localeTagOf(query.locale), text.includes('%B'));
  const translated = (label: string): string => label.replace(/[A-Z][a-z]+/g, (name) => names.get(name) ?? name);
  return { ...result, svg: svg.replace(TICK_LABEL, translated) };
}
