// The filters for numbers, money and dates.
import { type Context, toValue } from 'liquidjs';
import { cached } from '../../../base/cached.js';
import { quote } from '../../../base/errors.js';
import { NOW } from '../../../base/utc-date.js';
import type { Warnings } from '../../../base/warnings.js';
import { DECIMAL } from '../languages/plain.js';
import { momentOf, strftime } from './dates.js';
import type { Meter } from './meter.js';

export type Filter = (this: { context: Context }, value: unknown, ...given: unknown[]) => unknown;

/** A variable of one of these names is the default for the argument. */
export const SETTINGS = ['locale', 'currency', 'timeZone'];

/** An argument with no name is the first of its filter's that it looks like. */
const FORMS = {
  decimals: /^\d+$/,
  currency: /^[A-Z]{3}$/,
  format: /%|^(short|medium|long|full)$/,
  timeZone: /\/|^(UTC|GMT)$|^[+-]?\d/,
  locale: /./,
};
type Arguments = Partial<Record<keyof typeof FORMS, string | number>>;

const STEPS_A_FORMAT = 500;

function argumentsOf(names: (keyof Arguments)[], given: unknown[], context: Context): Arguments {
  const found = new Map<unknown, unknown>();
  for (const argument of given) {
    const pair = Array.isArray(argument) ? argument : undefined;
    const value = toValue(pair ? pair[1] : argument) ?? '';
    if (value === '') continue;
    const name = pair ? pair[0] : names.find((one) => !found.has(one) && FORMS[one].test(String(value)));
    if (!names.includes(name))
      throw new Error(`${quote(String(pair?.[0] ?? value))} is none of the arguments ${names.join(', ')}`);
    found.set(name, value);
  }
  const setting = (name: string): unknown => {
    const { strictVariables } = context;
    context.strictVariables = false;
    const value = SETTINGS.includes(name) ? toValue(context.getSync([name])) : undefined;
    context.strictVariables = strictVariables;
    return value || undefined;
  };
  return Object.fromEntries(names.map((name) => [name, found.get(name) ?? setting(name)]));
}

/** Intl would take the machine's locale in place of one that it does not have. */
function knownLocale(given: unknown): string {
  const locale = String(given).replaceAll('_', '-');
  try {
    if (Intl.NumberFormat.supportedLocalesOf(locale).length) return locale;
  } catch {}
  throw new Error(`${quote(locale)} is not a known locale, such as "de-CH"`);
}

/** Sums of prices come out a hair off, which would round 1.005 times 100 down. Text keeps all of its digits. */
function amountOf(value: unknown): number | `${number}` {
  if (typeof value === 'number' && Number.isFinite(value))
    return Number.isInteger(value) ? value : Number(value.toPrecision(15));
  if (DECIMAL.test(String(value).trim())) return String(value).trim() as `${number}`;
  throw new Error(`${quote(String(value))} is not a number`);
}

export function localeFilters(meter: Meter, warnings: Warnings): Record<string, Filter> {
  const formats = new Map<string, unknown>();
  const formatOf = <Options, Format>(
    Class: new (locale: string, options: Options) => Format,
    options: Options,
    locale: unknown = 'en-US',
  ): Format =>
    cached(formats, JSON.stringify([Class.name, locale, options]), () => {
      meter.step(STEPS_A_FORMAT);
      return new Class(knownLocale(locale), options);
    }) as Format;

  const numeric = (style: 'decimal' | 'percent' | 'currency'): Filter =>
    function (value, ...given) {
      if ((toValue(value) ?? '') === '') return '';
      const names = ['decimals', ...(style === 'currency' ? (['currency'] as const) : []), 'locale'] as const;
      const { decimals, currency, locale } = argumentsOf([...names], given, this.context);
      if (style === 'currency' && !currency) throw new Error(`money needs a currency, as in "money: 'EUR'"`);
      const digits = decimals === undefined ? undefined : Number(decimals);
      const options = {
        style,
        currency,
        minimumFractionDigits: digits,
        // Intl's own default would write a tax rate of 13.5% as 14%.
        maximumFractionDigits: digits ?? (style === 'percent' ? 3 : undefined),
        signDisplay: 'negative',
      };
      return formatOf(Intl.NumberFormat, options as Intl.NumberFormatOptions, locale).format(amountOf(toValue(value)));
    };

  const date: Filter = function (value, ...given) {
    let text = String(toValue(value) ?? '').trim();
    if (!text) return '';
    if (text === 'now' || text === 'today') {
      warnings.add(
        'fixed_clock',
        `"${text}" is always 2000-01-01, so that a picture never varies. Give the date as a value.`,
      );
      text = String(NOW / 1000);
    }
    const { format = 'medium', timeZone, locale } = argumentsOf(['format', 'timeZone', 'locale'], given, this.context);
    meter.step(String(format).length);
    const moment = momentOf(text, timeZone, (options) => formatOf(Intl.DateTimeFormat, options));
    const formatFor = (options: Intl.DateTimeFormatOptions): Intl.DateTimeFormat =>
      formatOf(Intl.DateTimeFormat, options, locale);
    if (String(format).includes('%')) return strftime(String(format), moment, formatFor);
    return formatFor({ dateStyle: format as 'long', timeZone: 'UTC' }).format(moment.wall);
  };

  return { number: numeric('decimal'), percent: numeric('percent'), money: numeric('currency'), date };
}
