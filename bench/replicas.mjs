// Two replicas behind nginx, all on loopback. One is stopped and started again under load.
//   node bench/replicas.mjs
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { check } from './figures.mjs';
import { inParallel, mixedRequest, Tally } from './mixed.mjs';
import { call, freePort, startService, untilReady } from './service.mjs';

const REQUESTS = 2000;

const configuration = (port, [first, second]) => `
daemon off; pid nginx.pid; error_log stderr crit; events {}
http {
  access_log off;
  ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
  upstream rasterd { server 127.0.0.1:${first.port} fail_timeout=1s; server 127.0.0.1:${second.port} fail_timeout=1s; keepalive 8; }
  server {
    listen 127.0.0.1:${port};
    client_max_body_size 128m;
    location / {
      proxy_pass http://rasterd;
      proxy_http_version 1.1;
      proxy_set_header Connection "";
      proxy_next_upstream error http_503 non_idempotent;
      add_header X-Replica $upstream_addr always;
    }
  }
}`;

const replicas = [await startService(), await startService()];
const folder = mkdtempSync(join(tmpdir(), 'rasterd-nginx-'));
chmodSync(folder, 0o755);
const port = await freePort();
writeFileSync(join(folder, 'nginx.conf'), configuration(port, replicas));
const nginx = spawn('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr'], { stdio: 'inherit' });

async function restart() {
  const code = await replicas[0].stop();
  check(code === 0, `the stopped replica exited with ${code}`);
  await sleep(1000);
  replicas[0] = await startService({ PORT: replicas[0].port });
}

try {
  const url = `http://127.0.0.1:${port}`;
  await untilReady(url, nginx);
  const [statuses, servedLate, pictures] = [new Tally(), new Tally(), new Map()];
  let differing = 0;
  let restarted;
  await inParallel(6, REQUESTS, async (index) => {
    if (index === REQUESTS / 4) restarted = restart();
    const request = mixedRequest(index);
    const { status, bytes, headers } = await call(url + request.route, request.body).catch(({ code }) => ({
      status: code,
    }));
    statuses.add(status);
    if (status !== 200) return;
    if (index > REQUESTS * 0.75) servedLate.add(headers['x-replica']);
    if (!pictures.has(request)) pictures.set(request, bytes);
    if (!pictures.get(request).equals(bytes)) differing++;
  });
  await restarted;
  check(statuses.only(200, 400, 422), `${statuses}`);
  check(servedLate.size === 2, `in the last quarter, ${servedLate.size} replicas served`);
  check(differing === 0, `${differing} answers differed from the first of their kind`);
} finally {
  if (nginx.kill()) await once(nginx, 'exit');
  await Promise.all(replicas.map((replica) => replica.stop()));
  rmSync(folder, { recursive: true });
}
