// The configuration that lies under a spec's own: from the query, and from what Altair leaves for an embedding page.
import { mergeConfig } from 'vega';
import * as themes from 'vega-themes';
import { quote } from '../../../base/errors.js';
import { didYouMean } from '../../../base/suggest.js';
import { type ChartJob, type Fields, type Host, isFields } from '../host.js';
import type { Conventions } from '../tables/columns.js';
import { current } from './current.js';
import type { FieldUses } from './field-uses.js';

const THEMES = new Map(Object.entries(themes).filter(([, theme]) => isFields(theme)));

const embedOptionsOf = (spec: Fields): Fields => Object(Object(spec.usermeta).embedOptions);

function namedTheme(name: unknown): object {
  if (typeof name !== 'string' || name === 'default') return {};
  const message = `/usermeta/embedOptions/theme: There is no theme ${quote(name)}.${didYouMean(name, THEMES.keys())}`;
  if (!THEMES.has(name)) current.host.warn('invalid_value', message);
  return structuredClone(THEMES.get(name) ?? {}) as object;
}

function localeUnder(spec: Fields, { locale }: Host): { number?: Fields; time?: Fields } {
  const { formatLocale, timeFormatLocale } = embedOptionsOf(spec);
  // Copied, so that the spec's expressions can reach none of the service's objects.
  const { decimal, thousands, grouping, currency, tag, ...time } = JSON.parse(JSON.stringify(locale ?? {}));
  return {
    ...(locale && { number: { decimal, thousands, grouping, currency }, time: { ...time, dateTime: '%x, %X' } }),
    ...(isFields(formatLocale) && { number: formatLocale }),
    ...(isFields(timeFormatLocale) && { time: timeFormatLocale }),
  };
}

export function configUnder({ spec, config, isThemed }: ChartJob): ReturnType<typeof mergeConfig> {
  const locale = localeUnder(spec, current.host);
  return mergeConfig(
    { ...(Object.keys(locale).length && { locale }) } as object,
    isThemed ? JSON.parse(config) : namedTheme(embedOptionsOf(spec).theme),
  );
}

export function conventionsOf(spec: Fields, { hasPercentFormat }: FieldUses, host: Host): Conventions {
  const { number, time } = { ...localeUnder(spec, host), ...Object(Object(spec.config).locale) };
  const date = typeof time?.date === 'string' ? time.date : undefined;
  return { locale: host.locale, decimal: number?.decimal, date, hasFractions: hasPercentFormat };
}
