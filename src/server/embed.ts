// The service as a Fastify app, for a program that has its own process.
import type { FastifyBaseLogger, FastifyInstance } from 'fastify';
import { composeApp } from './app.js';
import { type Config, readConfig } from './config.js';
import { Workers } from './workers.js';

export interface AppOptions extends Partial<Omit<Config, 'limits'>> {
  limits?: Partial<Config['limits']>;
  /** In place of JSON lines on standard output. */
  logger?: FastifyBaseLogger;
}

declare module 'fastify' {
  interface FastifyInstance {
    /** Turns `/readyz` off, ahead of closing. */
    drain(): void;
  }
}

/** Whatever `options` leaves out has its default; the environment is not read. */
export function createApp({ logger, ...options }: AppOptions = {}): FastifyInstance {
  const defaults = readConfig({
    RASTERD_WORKERS: options.workers?.toString(),
    RASTERD_MAX_BODY_BYTES: options.limits?.bodyBytes?.toString(),
  });
  const config: Config = { ...defaults, ...options, limits: { ...defaults.limits, ...options.limits } };
  return composeApp(config, new Workers(config), logger);
}
