// Owns the process: listens, and stops cleanly on a signal.

import { setTimeout as sleep } from 'node:timers/promises';
import { collectAll, freeNow, IDLE_MS } from '../base/memory.js';
import { type Config, ConfigError } from './config.js';
import { Workers } from './workers.js';

/** Loading leaves garbage, which a service that gets no request would otherwise hold for many seconds. */
const SETTLING_MS = 700;

export async function serve(config: Config): Promise<void> {
  // The workers load while this process loads Fastify.
  const workers = new Workers(config);
  const app = (await import('./app.js')).composeApp(config, workers);
  // A moment after the spare blocks have gone.
  const idleTimer = setTimeout(collectAll, IDLE_MS + 1000).unref();
  app.server.on('request', ({ method }) => method === 'POST' && idleTimer.refresh());
  // The next image then reuses this one's pages. An embedder's hooks may keep a payload, so only the command does it.
  app.addHook('onSend', ({ method }, reply, payload, done) => {
    const { socket } = reply.raw;
    // A write that was cut short may hold its bytes until the socket has closed.
    const free = (bytes: Uint8Array): unknown =>
      reply.raw.writableFinished || socket?.closed ? freeNow(bytes) : socket?.once('close', () => freeNow(bytes));
    if (method === 'POST' && payload instanceof Uint8Array) reply.raw.once('close', () => free(payload));
    done();
  });
  let isStopping = false;
  const stop = async (signal: string): Promise<void> => {
    if (isStopping) return;
    isStopping = true;
    app.log.info({ signal }, 'stopping');
    app.drain();
    await sleep(config.drainMs);
    await app.close();
    process.exit(0);
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);
  try {
    await app.listen({ host: config.host, port: config.port });
    setTimeout(collectAll, SETTLING_MS).unref();
  } catch (error) {
    await app.close();
    throw new ConfigError(`Cannot start on HOST ${config.host} and PORT ${config.port}: ${(error as Error).message}`);
  }
}
