// Starts the built service on loopback, and calls it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { request } from 'node:http';
import { createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../dist/cli.js', import.meta.url));

export async function freePort() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Gives the status, headers and bytes of the answer, and the milliseconds until its last byte. */
export function call(url, body, options = {}) {
  const start = performance.now();
  return new Promise((resolve, reject) => {
    const sent = request(url, { method: body === undefined ? 'GET' : 'POST', ...options }, (answer) => {
      const { statusCode: status, headers } = answer;
      answer.toArray().then((chunks) => {
        resolve({ status, headers, bytes: Buffer.concat(chunks), ms: performance.now() - start });
      }, reject);
    });
    sent.on('error', reject).end(body);
  });
}

/** As `call`, but only a 200 will do, and `stages` holds its Server-Timing. */
export async function render(url, body) {
  const answer = await call(url, body);
  if (answer.status !== 200) throw new Error(`${url} answered ${answer.status}: ${answer.bytes}`);
  const entries = [...answer.headers['server-timing'].matchAll(/(\w+);dur=([\d.]+)/g)];
  return { ...answer, stages: Object.fromEntries(entries.map(([, stage, ms]) => [stage, Number(ms)])) };
}

export async function untilReady(url, child) {
  for (let tries = 0; tries < 2000 && child.exitCode === null; tries++) {
    if ((await call(`${url}/readyz`).catch(() => undefined))?.status === 200) return;
    await sleep(5);
  }
  child.kill();
  throw new Error(`Nothing came to answer at ${url}.`);
}

/** It has one worker unless `settings` say otherwise. */
export async function startService(settings = {}) {
  const port = settings.PORT ?? (await freePort());
  const env = { ...process.env, HOST: '127.0.0.1', PORT: port, LOG_LEVEL: 'silent', RASTERD_WORKERS: 1, ...settings };
  const child = spawn(process.execPath, [CLI, 'serve'], { env, stdio: ['ignore', 'ignore', 'inherit'] });
  const kill = () => child.kill();
  process.on('exit', kill);
  const url = `http://127.0.0.1:${port}`;
  await untilReady(url, child);
  const status = `/proc/${child.pid}/status`;
  const megabytes = (field) =>
    existsSync(status) ? new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(status, 'utf8'))[1] * 1024e-6 : Number.NaN;
  return {
    url,
    port,
    resident: () => megabytes('VmRSS'),
    peak: () => megabytes('VmHWM'),
    /** Gives the exit code. */
    async stop() {
      process.off('exit', kill);
      if (kill()) await once(child, 'exit');
      return child.exitCode;
    },
  };
}

export async function withService(settings, work) {
  const service = await startService(settings);
  try {
    return await work(service);
  } finally {
    await service.stop();
  }
}
