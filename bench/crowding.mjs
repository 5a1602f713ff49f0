// Crowds two workers in each way that one caller can, and times a light request from another.
//   node bench/crowding.mjs
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { check } from './figures.mjs';
import { call, withService } from './service.mjs';

const LIGHT = JSON.stringify({ width: 8, height: 8, elements: [{ type: 'circle', cx: 4, cy: 4, r: 3 }] });
const glass = { type: 'sphere', material: { transmission: 1 } };
const SLOW = { width: 3000, height: 3000, visibility: 'raytrace', samples: 16, objects: [glass] };
const LARGE = { width: 6000, height: 6000, background: 'teal', elements: [{ type: 'circle', r: 900 }] };
const HUNGRY = { ...SLOW, width: 6000, height: 6000 };

const head = (path, length) => `POST ${path} HTTP/1.1\r\nHost: a\r\nContent-Length: ${length}\r\n\r\n`;
const whole = (path, body) => head(path, JSON.stringify(body).length) + JSON.stringify(body);

/** How many connections, and what each sends. None of them reads. */
const CROWDS = {
  '300 uploads that have stalled': [300, `${head('/v1/model', 1000)}s`],
  '6 large answers that are not read': [6, whole('/v1/drawing?format=ppm', LARGE)],
  '2 heavy requests': [2, whole('/v1/scene', SLOW)],
  '20 heavy requests': [20, whole('/v1/scene', SLOW)],
  '2 requests that want the memory': [2, whole('/v1/scene?format=jpeg', HUNGRY)],
};

for (const [name, [count, bytes]] of Object.entries(CROWDS)) {
  await withService(
    { RASTERD_WORKERS: 2, RASTERD_MEMORY_BYTES: 2 ** 30, sampleMs: 10 },
    async ({ url, port, peak }) => {
      const sockets = Array.from({ length: count }, () => connect(port, '127.0.0.1').on('error', () => {}));
      for (const socket of sockets) socket.pause().write(bytes);
      const answers = [];
      for (let i = 0; i < 12; i++) answers.push(await sleep(400).then(() => call(`${url}/v1/drawing`, LIGHT)));
      for (const socket of sockets) socket.destroy();
      const slowest = Math.max(...answers.map(({ ms }) => ms));
      const holds = slowest < 2000 && answers.every(({ status }) => status === 200) && peak() * 1e6 < 2 ** 30;
      check(holds, `${name}: the slowest light one took ${slowest.toFixed(0)} ms; peak ${peak().toFixed(0)} MB`);
    },
  );
}
