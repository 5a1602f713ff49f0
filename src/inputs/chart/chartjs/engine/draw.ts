// What drawing with Chart.js 2 and with Chart.js 4 have in common.
import moment from 'moment';
import { quote } from '../../../../base/errors.js';
import { type ConfigJob, type DrawnConfig, type Fields, isFields } from '../../host.js';
import { host } from '../../sandbox/globals.js';
import { judgeDates } from '../../tables/dates.js';
import { RecordingContext } from './context.js';
import { LinearGradient } from './svg-sheet.js';

/** An object of the library's defaults, and what some of its fields are for one chart. */
export type Override = [defaults: object, values: Fields];

interface Scale extends Fields {
  options: { type?: string; ticks?: { autoSkip?: boolean } };
}

export interface Library {
  create(context: RecordingContext, config: Fields): { destroy(): void };
  /** The method with which an axis writes its labels. No hook comes between that and its title. */
  labelMethod: string;
  overrides: Override[];
}

function useLocale(): void {
  const { locale } = host;
  const name = locale ? `query-${locale.tag.toLowerCase()}` : 'en';
  if (locale && !moment.locales().includes(name)) {
    const { months, shortMonths, days, shortDays, periods } = JSON.parse(JSON.stringify(locale));
    const meridiem = (hour: number): string => periods[hour < 12 ? 0 : 1];
    moment.defineLocale(name, { months, monthsShort: shortMonths, weekdays: days, weekdaysShort: shortDays, meridiem });
  }
  moment.locale(name);
}

/** QuickChart's `tickFormat`: the options of Intl.NumberFormat, with a prefix and a suffix. */
export function numberFormatOf({ options }: Fields): ((value: unknown) => string) | undefined {
  const { tickFormat } = Object(Object(options).plugins);
  if (!isFields(tickFormat)) return undefined;
  const { locale = host.locale?.tag ?? 'en-US', prefix = '', suffix = '', ...style } = tickFormat;
  const { format } = new Intl.NumberFormat([String(locale), 'en-US'], style);
  return (value) => `${prefix}${format(Number(value))}${suffix}`;
}

/** Makes what the parser left for QuickChart's `getGradientFillHelper`. */
function withGradients(part: unknown, job: ConfigJob): unknown {
  if (typeof part !== 'object' || !part) return part;
  const fields = part as Fields;
  if (!isFields(fields.$gradient)) {
    for (const key of Object.keys(fields))
      if (key !== 'data' || !Array.isArray(fields.data)) fields[key] = withGradients(fields[key], job);
    return part;
  }
  const { direction, colors, width = job.width, height = job.height } = fields.$gradient;
  const gradient = new LinearGradient([
    0,
    0,
    direction === 'vertical' ? 0 : Number(width),
    direction === 'horizontal' ? 0 : Number(height),
  ]);
  const list = [colors].flat();
  for (const [i, color] of list.entries()) gradient.addColorStop(i / (list.length - 1 || 1), String(color));
  return gradient;
}

function labelSpacing(context: RecordingContext, method: string): object {
  const spaced = new WeakSet<Scale>();
  return {
    id: 'label-spacing',
    beforeDraw({ scales = {} }: { scales?: Record<string, Scale> }): void {
      for (const scale of Object.values(scales)) {
        const { type, ticks } = scale.options;
        if (spaced.has(scale) || type === 'radialLinear' || ticks?.autoSkip === false) continue;
        spaced.add(scale);
        const draw = scale[method] as (...given: unknown[]) => void;
        scale[method] = (...given: unknown[]) =>
          context.spaceLabels(() => draw.apply(scale, given), type === 'category');
      }
    },
  };
}

export function drawWith({ create, labelMethod, overrides }: Library, job: ConfigJob): DrawnConfig {
  useLocale();
  const context = new RecordingContext(job.width, job.height);
  const config = withGradients(job.config, job) as Fields;
  const options = config.options as Fields;
  Object.assign(options, { responsive: false, devicePixelRatio: 1, events: [] });
  const { tickFormat, datalabels } = Object(options.plugins);
  if (tickFormat?.applyToDataLabels !== false && datalabels) datalabels.formatter ??= numberFormatOf(config);
  // All are read first, since one default may follow another.
  const before = overrides.map(([defaults, values]): Override => {
    const kept = Object.keys(values).map((key) => [key, Reflect.get(defaults, key)]);
    return [defaults, Object.fromEntries(kept)];
  });
  for (const [defaults, values] of overrides) Object.assign(defaults, values);
  const chart = create(context, { ...config, plugins: [labelSpacing(context, labelMethod)] });
  const svg = String(context.sheet);
  chart.destroy();
  for (const [defaults, values] of before) Object.assign(defaults, values);
  return { svg };
}

// Moment's hook for a date that is not in ISO 8601. It would pass it to Date, whatever came of that.
Reflect.set(moment, 'createFromInputFallback', (parsing: { _i: string; _d: Date }) => {
  const text = String(parsing._i);
  parsing._d = new Date(text);
  const remedy = 'Write dates as 2024-12-31, or give their format as time.parser.';
  if (Number.isNaN(parsing._d.getTime())) host.warn('unreadable_value', `${quote(text)} is not a date. ${remedy}`);
  else if (judgeDates([text]).doubtful) host.warn('ambiguous_value', `A date is read with its month first. ${remedy}`);
});
