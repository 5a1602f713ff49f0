// Starts the built service on loopback, and calls it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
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

function readProc(pid, name) {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'latin1');
  } catch {
    return '';
  }
}

export const childrenOf = (pid) => readProc(pid, `task/${pid}/children`).split(' ').filter(Boolean).map(Number);

/** The resident bytes of a process and its children, on Linux. */
export const residentOf = (pid) =>
  [pid, ...childrenOf(pid)].reduce(
    (sum, id) => sum + (/VmRSS:\s*(\d+)/.exec(readProc(id, 'status'))?.[1] ?? 0) * 1024,
    0,
  );

/** It has one worker unless `settings` say otherwise. */
export async function startService({ sampleMs, ...settings } = {}) {
  const port = settings.PORT ?? (await freePort());
  const env = { ...process.env, HOST: '127.0.0.1', PORT: port, LOG_LEVEL: 'silent', RASTERD_WORKERS: 1, ...settings };
  const child = spawn(process.execPath, [CLI, 'serve'], { env, stdio: ['ignore', 'ignore', 'inherit'] });
  const kill = () => child.kill();
  process.on('exit', kill);
  const url = `http://127.0.0.1:${port}`;
  await untilReady(url, child);
  const resident = () => residentOf(child.pid) * 1e-6;
  let peak = 0;
  const sampling =
    sampleMs &&
    setInterval(() => {
      peak = Math.max(peak, resident());
    }, sampleMs).unref();
  return {
    url,
    port,
    pid: child.pid,
    /** In MB. The peak is known only with `sampleMs`. */
    resident,
    peak: () => peak,
    /** Gives the exit code. */
    async stop() {
      clearInterval(sampling);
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
