// Settings from the environment. A bad one stops the start.

import { statSync } from 'node:fs';
import { isPrefix, shownAddress } from '../base/addresses.js';
import { quote } from '../base/errors.js';
import { LIMITS, type Limits } from '../base/limits.js';
import { didYouMean } from '../base/suggest.js';
import { allowedCpus, allowedMemory, containerMemory } from './machine.js';
import { defaultQueueBytes, defaultWorkers, LEAST_MEMORY_BYTES } from './memory-plan.js';

export interface Config {
  host: string;
  port: number;
  logLevel: string;
  /** The resident memory of the service and its workers together. */
  memoryBytes: number;
  workers: number;
  /** Requests that may wait, beyond those being drawn. */
  queueSize: number;
  /** The bytes of all the bodies that are held at once. */
  queueBytes: number;
  timeoutMs: number;
  uploadTimeoutMs: number;
  writeTimeoutMs: number;
  keepAliveMs: number;
  /** How long new requests are still served after SIGTERM, while a load balancer catches up. */
  drainMs: number;
  /** How long the requests in hand may then go on. */
  stopTimeoutMs: number;
  /** A worker that holds more than this after a job is replaced. */
  recycleBytes: number;
  limits: Limits;
  apiKeys: string[];
  /** The first signs, and any of them opens. */
  urlSecret: string[];
  /** Kroki's clients can neither sign nor send a key, so its routes may be left open. */
  openKroki: boolean;
  fileDir: string | undefined;
  /** The URLs under which files may be fetched. With none, no connection is ever made. */
  fetchPrefixes: string[];
  /** For all the fetches of one request. */
  fetchTimeoutMs: number;
  /** Of the pictures that a GET gives. */
  cacheControl: string;
  corsOrigins: string[];
  fontDir: string | undefined;
  playground: boolean;
}

export class ConfigError extends Error {}

type Environment = Record<string, string | undefined>;

const MIB = 2 ** 20;
/** A shorter key or secret could be guessed. */
const SHORTEST_SECRET = 16;
const LONGEST_TIMER = 2 ** 31 - 1;
const LOG_LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'];
/** Kubernetes makes these for a Service that is named rasterd. */
const SERVICE_LINK = /^RASTERD_(\w+_)?(SERVICE_(HOST|PORT)|PORT)(_|$)/;

class Settings {
  readonly known = new Set<string>();

  constructor(private readonly environment: Environment) {}

  text(name: string, expected = '', isValid: (value: string) => boolean = () => true): string | undefined {
    this.known.add(name);
    const value = this.environment[name]?.trim() || undefined;
    if (value === undefined || isValid(value)) return value;
    throw new ConfigError(`${name} must be ${expected}, not ${quote(value)}.`);
  }

  whole(name: string, fallback: number, least = 1, most = Number.MAX_SAFE_INTEGER): number {
    const range = most < Number.MAX_SAFE_INTEGER ? `from ${least} to ${most}` : `of at least ${least}`;
    return Number(
      this.text(
        name,
        `a whole number ${range}`,
        (value) => Number.isInteger(+value) && +value >= least && +value <= most,
      ) ?? fallback,
    );
  }

  list(name: string, expected?: string, isValid: (item: string) => boolean = () => true): string[] {
    const itemsOf = (value = ''): string[] => value.split(/[\s,]+/).filter(Boolean);
    return itemsOf(this.text(name, expected, (value) => itemsOf(value).length > 0 && itemsOf(value).every(isValid)));
  }

  /** A phrase is one secret, unless each of its words is long enough to be one. */
  secrets(name: string, expected: string): string[] {
    const entries = this.text(name, expected, (value) => /[^\s,]/.test(value))?.split(/[,\r\n]/) ?? [];
    return entries.flatMap((entry) => {
      const words = entry.split(/\s+/).filter(Boolean);
      return words.every(({ length }) => length >= SHORTEST_SECRET) ? words : [entry.trim()];
    });
  }

  flag(name: string, fallback: boolean): boolean {
    const value = this.text(name, 'true or false', (text) => /^(true|1|on|false|0|off)$/.test(text));
    return value === undefined ? fallback : /^(true|1|on)$/.test(value);
  }
}

function isOrigin(given: string): boolean {
  const origin = given.replace('://*.', '://any.');
  return given === '*' || (!origin.includes('*') && URL.canParse(origin) && new URL(origin).origin === origin);
}

/** A bad one may hold a password or a signature, so it is not shown whole. */
function prefixesOf(settings: Settings, name: string): string[] {
  const prefixes = settings.list(name, 'URLs with commas between');
  const bad = prefixes.find((prefix) => !isPrefix(prefix));
  if (bad === undefined) return prefixes;
  throw new ConfigError(
    `${name} must be URLs such as https://cdn.example.com/images/, with no user, query, star or "..", and ${quote(shownAddress(bad))} is not.`,
  );
}

/** The service's settings. Unlike one drawing in the caller's own process, it cannot keep to less than the least budget. */
export function readServiceConfig(environment: Environment, container = containerMemory()): Config {
  if (container < LEAST_MEMORY_BYTES && !environment.RASTERD_MEMORY_BYTES?.trim()) {
    const [has, needs] = [container, LEAST_MEMORY_BYTES].map((bytes) => Math.floor(bytes / MIB));
    throw new ConfigError(`The container's memory limit is ${has} MiB, and the service needs ${needs} MiB. Raise it.`);
  }
  return readConfig(environment);
}

/** What the operator should hear of at the start. Secrets are named by their place. */
export function doubtsAbout({ apiKeys, urlSecret, memoryBytes }: Config, container = containerMemory()): string[] {
  const short = (name: string, secrets: string[]): string[] =>
    secrets.flatMap(({ length }, i) =>
      length < SHORTEST_SECRET
        ? [`Entry ${i + 1} of ${name} is shorter than ${SHORTEST_SECRET} characters, so it could be guessed.`]
        : [],
    );
  const overLimit = `RASTERD_MEMORY_BYTES is over the container's limit of ${container}, so the system may kill the service.`;
  return [
    ...short('RASTERD_API_KEYS', apiKeys),
    ...short('RASTERD_URL_SECRET', urlSecret),
    ...(memoryBytes > container ? [overLimit] : []),
  ];
}

export function readConfig(environment: Environment = process.env): Config {
  const settings = new Settings(environment);
  const limitOf = (name: string, limit: { setting: string; default: number }): number =>
    settings.whole(limit.setting, limit.default, 1, { depth: 500, bodyBytes: 2 ** 31 - 1 }[name]);
  const limits = Object.fromEntries(
    Object.entries(LIMITS).map(([name, limit]) => [name, limitOf(name, limit)]),
  ) as Limits;
  const folderOf = (name: string): string | undefined =>
    settings.text(name, 'a folder', (path) => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false);
  const memoryBytes = settings.whole(
    'RASTERD_MEMORY_BYTES',
    Math.max(allowedMemory(), LEAST_MEMORY_BYTES),
    LEAST_MEMORY_BYTES,
  );
  const workers = settings.whole('RASTERD_WORKERS', defaultWorkers(memoryBytes, allowedCpus()), 1, 1024);
  const timeoutMs = settings.whole('RASTERD_TIMEOUT_MS', 30_000, 1, LONGEST_TIMER);
  const drainMs = settings.whole('RASTERD_DRAIN_MS', 0, 0, LONGEST_TIMER);
  const config: Config = {
    host: settings.text('HOST') ?? '127.0.0.1',
    port: settings.whole('PORT', 3000, 0, 65_535),
    logLevel:
      settings.text('LOG_LEVEL', `one of ${LOG_LEVELS.join(', ')}`, (level) => LOG_LEVELS.includes(level)) ?? 'info',
    memoryBytes,
    workers,
    queueSize: settings.whole('RASTERD_QUEUE_SIZE', 16 * workers, 0),
    queueBytes: settings.whole('RASTERD_QUEUE_BYTES', defaultQueueBytes(memoryBytes, workers, limits.bodyBytes)),
    timeoutMs,
    uploadTimeoutMs: settings.whole('RASTERD_UPLOAD_TIMEOUT_MS', 120_000, 1, LONGEST_TIMER),
    writeTimeoutMs: settings.whole('RASTERD_WRITE_TIMEOUT_MS', 120_000, 1, LONGEST_TIMER),
    keepAliveMs: settings.whole('RASTERD_KEEP_ALIVE_MS', 72_000, 1, LONGEST_TIMER),
    drainMs,
    // An operator who has asked for a drain wants no request lost.
    stopTimeoutMs: settings.whole('RASTERD_STOP_TIMEOUT_MS', drainMs ? timeoutMs : 1500, 0, LONGEST_TIMER),
    recycleBytes: settings.whole('RASTERD_RECYCLE_BYTES', 512 * MIB),
    limits,
    apiKeys: settings.secrets('RASTERD_API_KEYS', 'keys with commas between'),
    urlSecret: settings.secrets('RASTERD_URL_SECRET', 'secrets with commas between'),
    openKroki: settings.flag('RASTERD_OPEN_KROKI', false),
    fileDir: folderOf('RASTERD_FILE_DIR'),
    fetchPrefixes: prefixesOf(settings, 'RASTERD_FETCH_PREFIXES'),
    fetchTimeoutMs: settings.whole('RASTERD_FETCH_TIMEOUT_MS', 10_000, 1, LONGEST_TIMER),
    cacheControl:
      settings.text('RASTERD_CACHE_CONTROL', 'a Cache-Control header', (value) => /^[\w\- ,="]+$/.test(value)) ??
      'public, max-age=3600',
    corsOrigins: settings.list(
      'RASTERD_CORS_ORIGINS',
      '* or origins such as https://example.com and https://*.example.com',
      isOrigin,
    ),
    fontDir: folderOf('RASTERD_FONT_DIR'),
    playground: settings.flag('RASTERD_PLAYGROUND', true),
  };
  // A misspelt limit or key list would otherwise leave the service more open than its operator thinks.
  for (const name of Object.keys(environment).filter(
    (key) => key.startsWith('RASTERD_') && !settings.known.has(key) && !SERVICE_LINK.test(key),
  )) {
    const ours = [...settings.known].filter((key) => key.startsWith('RASTERD_')).map((key) => key.slice(8));
    const hint = didYouMean(name.slice(8), ours).replace('"', '"RASTERD_');
    if (hint) throw new ConfigError(`${name} is not a setting.${hint}`);
  }
  return config;
}
