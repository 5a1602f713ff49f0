// The service as a Fastify app, for a program that has its own process.

import type { FastifyBaseLogger, FastifyInstance } from 'fastify';
import { LIMITS, type LimitName } from '../base/limits.js';
import { checkNames } from '../base/suggest.js';
import { composeApp } from './app.js';
import { type Config, readConfig, readServiceConfig } from './config.js';
import { Workers } from './workers.js';

export interface AppOptions extends Partial<Omit<Config, 'limits'>> {
  limits?: Partial<Config['limits']>;
  /** In place of JSON lines on standard output. */
  logger?: FastifyBaseLogger;
}

const UNPREFIXED = ['host', 'port', 'logLevel'];

declare module 'fastify' {
  interface FastifyInstance {
    /** Turns `/readyz` off, ahead of closing. */
    drain(): void;
  }
}

/** The options are checked as the settings that they stand for. */
function asSettings({ limits = {}, ...options }: AppOptions): Record<string, string | undefined> {
  checkNames('option', options, Object.keys(readConfig({})));
  checkNames('limit', limits, Object.keys(LIMITS));
  const settingOf = (option: string): string =>
    (UNPREFIXED.includes(option) ? '' : 'RASTERD_') + option.replace(/[A-Z]/g, '_$&').toUpperCase();
  return Object.fromEntries([
    ...Object.entries(options).map(([option, value]) => [settingOf(option), value?.toString()]),
    ...Object.entries(limits).map(([name, value]) => [LIMITS[name as LimitName].setting, value?.toString()]),
  ]);
}

/** Whatever `options` leaves out has its default; the environment is not read. */
export function createApp({ logger, ...options }: AppOptions = {}): FastifyInstance {
  const config = readServiceConfig(asSettings(options));
  return composeApp(config, new Workers(config), logger);
}
