// A peer behind a plain HTTP server, with a process for each core. It answers any POST with the peer's PNG.
//   node bench/peers/server.mjs PEER PORT
import cluster from 'node:cluster';
import { createServer } from 'node:http';
import { availableParallelism } from 'node:os';

const [name, port] = process.argv.slice(2);
const OPENERS = {
  takumi: async () => (await import('./takumi.mjs')).openTakumi(),
  skia: async () => (await import('./skia.mjs')).openSkia(),
  resvg: async () => (await import('./resvg.mjs')).openResvg(),
};

if (cluster.isPrimary) {
  for (let core = 0; core < availableParallelism(); core++) cluster.fork();
} else {
  const peer = await OPENERS[name]();
  // Skia's canvas is kept, and sharp reads it, so a process draws one picture at a time.
  let last = Promise.resolve();
  createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    if (request.method !== 'POST') return response.end();
    last = last.then(async () => response.end((await peer.draw(body)).bytes));
  }).listen(Number(port), '127.0.0.1');
}
