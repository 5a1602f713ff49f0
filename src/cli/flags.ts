import { readFileSync } from 'node:fs';
import { type ParseArgsConfig, parseArgs } from 'node:util';
import { causeOf } from '../base/errors.js';
import { didYouMean } from '../base/suggest.js';
import { parseJson } from '../validation/json.js';
import { OPTIONS } from './options.js';
import { flagName, UsageError } from './usage.js';

type Options = NonNullable<ParseArgsConfig['options']>;

/** Unlike -, -1 and -z, which are values. */
const FLAG = /^-[-o]/;

/** Not strict, so that a value may start with a minus sign; what strictness would catch is caught here. */
function parse(
  args: string[],
  options: Options,
): { values: Record<string, string | undefined>; files: string[]; data: string[] } {
  const { values, positionals, tokens } = parseArgs({
    args,
    options,
    allowPositionals: true,
    strict: false,
    tokens: true,
  });
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue } = token;
    if (!Object.hasOwn(options, name))
      throw new UsageError(`There is no flag ${rawName}.${didYouMean(name, Object.keys(options))}`);
    if (options[name].type === 'string' && (value === undefined || (!inlineValue && FLAG.test(value))))
      throw new UsageError(`${rawName} needs a value.`);
  }
  return {
    values: Object.fromEntries(Object.entries(values).map(([name, value]) => [name, String(value)])),
    files: positionals,
    data: tokens.flatMap((token) => (token.kind === 'option' && token.name === 'data' ? [token.value ?? ''] : [])),
  };
}

export function serveFlags(args: string[]): { host?: string; port?: string } {
  const { values, files } = parse(args, { host: { type: 'string' }, port: { type: 'string' } });
  if (files.length) throw new UsageError(`serve takes no "${files[0]}".`);
  return values;
}

export function signFlags(args: string[]): { url: string; expires?: Date } {
  const { values, files } = parse(args, { 'expires-in': { type: 'string' } });
  const [url = '', seconds] = [files[0], values['expires-in']];
  if (files.length > 1 || !/^(\/|https?:\/\/)/.test(url) || !URL.canParse(url, 'http://localhost'))
    throw new UsageError('sign takes one URL, or one path that starts with /.');
  if (seconds === undefined) return { url };
  if (!/^\d{1,10}$/.test(seconds)) throw new UsageError('--expires-in must be a whole number of seconds.');
  return { url, expires: new Date(Date.now() + Number(seconds) * 1000) };
}

const PAIR = /^([\w.-]+)=(.*)$/s;

/** The file that a flag names, if it does not hold its JSON itself. */
const fileOf = (given: string): string | undefined => (/^\s*[{[]/.test(given) ? undefined : given.replace(/^@/, ''));

function jsonOf(given: string, usage: string): unknown {
  const file = fileOf(given);
  try {
    return parseJson(file === undefined ? Buffer.from(given) : readFileSync(file));
  } catch (error) {
    throw new UsageError(`${usage} ${causeOf(error)}`);
  }
}

/** `name=text`, a JSON object, or a file that holds one. */
function valuesOf(given: string): object {
  const pair = PAIR.exec(given);
  if (pair) return { [pair[1]]: pair[2] };
  const json = jsonOf(given, '--data takes NAME=TEXT, a JSON object or a file of one.');
  if (json?.constructor === Object) return json;
  throw new UsageError('The file of --data must hold a JSON object.');
}

export interface RenderFlags {
  files: string[];
  output?: string;
  algorithm?: string;
  /** For a template. */
  values?: Record<string, unknown>;
  query: Record<string, string | undefined>;
  isWatching: boolean;
  /** Those that --data and --outputs were read from. */
  flagFiles: string[];
}

export function renderFlags(args: string[]): RenderFlags {
  const options: Options = {
    output: { type: 'string', short: 'o' },
    algorithm: { type: 'string' },
    data: { type: 'string' },
    watch: { type: 'boolean' },
  };
  const names = Object.keys(OPTIONS);
  for (const [name, schema] of Object.entries(OPTIONS)) {
    options[name] = options[flagName(name)] = { type: schema.type === 'boolean' ? 'boolean' : 'string' };
  }
  // "--strict true" is how the query spells it, and must not name a file called "true".
  const isSwitch = (arg = ''): boolean => arg.startsWith('--') && options[arg.slice(2)]?.type === 'boolean';
  const isValue = (i: number): boolean => /^(true|false)$/.test(args[i]) && isSwitch(args[i - 1]);
  const { values, files, data } = parse(
    args.flatMap((arg, i) => (isValue(i) ? [] : [isValue(i + 1) ? `${arg}=${args[i + 1]}` : arg])),
    options,
  );
  if (values.text !== undefined) {
    if (files.length) throw new UsageError('--text stands in place of a file.');
    // It only names the output and the messages.
    files.push('barcode');
  }
  if (!files.length) throw new UsageError('Name a file, or - for standard input.');
  const query = Object.fromEntries(names.map((name) => [name, values[name] ?? values[flagName(name)]]));
  const { outputs } = query;
  if (outputs !== undefined)
    query.outputs = JSON.stringify(jsonOf(outputs, '--outputs takes a JSON list or a file of one.'));
  return {
    isWatching: values.watch === 'true',
    flagFiles: [...data.filter((given) => !PAIR.test(given)), ...(outputs ? [outputs] : [])].flatMap(
      (given) => fileOf(given) ?? [],
    ),
    files,
    output: values.output,
    algorithm: values.algorithm,
    values: data.length ? Object.assign({}, ...data.map(valuesOf)) : undefined,
    query,
  };
}
