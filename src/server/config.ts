// Settings from the environment. A bad one stops the start.
import { statSync } from 'node:fs';
import { quote } from '../base/errors.js';
import { LIMITS, type Limits } from '../base/limits.js';
import { didYouMean } from '../base/suggest.js';
import { allowedCpus, allowedMemory } from './machine.js';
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
  fileDir: string | undefined;
  /** Of the pictures that a GET gives. */
  cacheControl: string;
  corsOrigins: string[];
  fontDir: string | undefined;
  playground: boolean;
}

export class ConfigError extends Error {}

type Environment = Record<string, string | undefined>;

const MIB = 2 ** 20;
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
}

const isOrigin = (origin: string): boolean =>
  origin === '*' || (URL.canParse(origin) && new URL(origin).origin === origin);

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
    apiKeys: settings.list('RASTERD_API_KEYS', 'keys with commas between'),
    urlSecret: settings.list('RASTERD_URL_SECRET', 'secrets with commas between'),
    fileDir: folderOf('RASTERD_FILE_DIR'),
    cacheControl:
      settings.text('RASTERD_CACHE_CONTROL', 'a Cache-Control header', (value) => /^[\w\- ,="]+$/.test(value)) ??
      'public, max-age=3600',
    corsOrigins: settings.list('RASTERD_CORS_ORIGINS', '* or origins such as https://example.com', isOrigin),
    fontDir: folderOf('RASTERD_FONT_DIR'),
    playground: !/^(false|0|off)$/.test(
      settings.text('RASTERD_PLAYGROUND', 'true or false', (value) => /^(true|1|on|false|0|off)$/.test(value)) ?? '',
    ),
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
