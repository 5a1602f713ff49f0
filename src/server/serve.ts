// Owns the process: listens, and stops cleanly on a signal.
import { setTimeout as sleep } from 'node:timers/promises';
import { createApp } from './app.js';
import { type Config, ConfigError } from './config.js';

export async function serve(config: Config): Promise<void> {
  const app = createApp(config);
  let isStopping = false;
  const stop = async (signal: string): Promise<void> => {
    if (isStopping) return;
    isStopping = true;
    app.log.info({ signal }, 'stopping');
    app.drain();
    await sleep(config.drainMs);
    // A sender that stalls must not hold the exit for longer than a job could.
    setTimeout(() => app.server.closeAllConnections(), config.timeoutMs + 1000).unref();
    await app.close();
    process.exit(0);
  };
  process.on('SIGTERM', stop).on('SIGINT', stop);
  try {
    await app.listen({ host: config.host, port: config.port });
  } catch (error) {
    await app.close();
    throw new ConfigError(`Cannot start on HOST ${config.host} and PORT ${config.port}: ${(error as Error).message}`);
  }
}
