import { type ParseArgsConfig, parseArgs } from 'node:util';
import { didYouMean } from '../base/suggest.js';
import { OPTIONS } from './options.js';
import { flagName, UsageError } from './usage.js';

type Options = NonNullable<ParseArgsConfig['options']>;

/** Unlike -, -1 and -z, which are values. */
const FLAG = /^-[-o]/;

/** Not strict, so that a value may start with a minus sign; what strictness would catch is caught here. */
function parse(args: string[], options: Options): { values: Record<string, string | undefined>; files: string[] } {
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
  };
}

export function serveFlags(args: string[]): { host?: string; port?: string } {
  const { values, files } = parse(args, { host: { type: 'string' }, port: { type: 'string' } });
  if (files.length) throw new UsageError(`serve takes no "${files[0]}".`);
  return values;
}

export interface RenderFlags {
  files: string[];
  output?: string;
  algorithm?: string;
  query: Record<string, string | undefined>;
}

export function renderFlags(args: string[]): RenderFlags {
  const options: Options = { output: { type: 'string', short: 'o' }, algorithm: { type: 'string' } };
  const names = Object.keys(OPTIONS);
  for (const [name, schema] of Object.entries(OPTIONS)) {
    options[name] = options[flagName(name)] = { type: schema.type === 'boolean' ? 'boolean' : 'string' };
  }
  // "--strict true" is how the query spells it, and must not name a file called "true".
  const isSwitch = (arg = ''): boolean => arg.startsWith('--') && options[arg.slice(2)]?.type === 'boolean';
  const isValue = (i: number): boolean => /^(true|false)$/.test(args[i]) && isSwitch(args[i - 1]);
  const { values, files } = parse(
    args.flatMap((arg, i) => (isValue(i) ? [] : [isValue(i + 1) ? `${arg}=${args[i + 1]}` : arg])),
    options,
  );
  if (!files.length) throw new UsageError('Name a file, or - for standard input.');
  const query = Object.fromEntries(names.map((name) => [name, values[name] ?? values[flagName(name)]]));
  return { files, output: values.output, algorithm: values.algorithm, query };
}
