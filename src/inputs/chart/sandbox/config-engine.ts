// What the engines of Chart.js and ECharts have in common.
import type { ConfigJob, DrawnConfig, Engine } from '../host.js';
import { host, setHost } from './globals.js';
import { snapshotOf } from './snapshot.js';

const BYTES_AN_ELEMENT = 400;
const ELEMENTS_A_BATCH = 1024;

export const escaped = (value: unknown): string =>
  String(value)
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\ufffe\uffff]/gu, ' ');

/** A canvas keeps every space, where SVG would fold them. */
export const canvasTextWidth = (text: unknown, font: string): number =>
  host.textWidth(String(text).replace(/[ \t\r\n]/g, '\u00a0'), font);

/** Call it for each element that is written, with their number so far. */
export function countElement(count: number): void {
  if (count % ELEMENTS_A_BATCH) return;
  host.budget.check('elements', count);
  host.budget.reserve(ELEMENTS_A_BATCH * BYTES_AN_ELEMENT, 'the marks of a chart');
}

export function engineOf(render: (job: ConfigJob) => DrawnConfig): Engine<ConfigJob, DrawnConfig> {
  const isUnchanged = snapshotOf([Object, Array, String, Number, Boolean, Date, RegExp, Math]);
  let hasFailed = false;
  return {
    parseJson: JSON.parse,
    isReusable: () => !hasFailed && isUnchanged(),
    async draw(job, services) {
      hasFailed = true;
      setHost(services);
      const drawn = render(job);
      setHost(undefined);
      hasFailed = false;
      return drawn;
    },
  };
}
