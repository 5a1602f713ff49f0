// Times one heavy request on a service with one worker and on one with two, and checks that the bytes are the same.
//   node bench/cores.mjs
import { check, median, table } from './figures.mjs';
import { knotStl } from './inputs/knot.mjs';
import { render, withService } from './service.mjs';

const REQUESTS = [
  ['Ray tracing', 'visibility=raytrace&shadow=true'],
  ['A 3,000-pixel still with shadows', 'width=3000&height=3000&shadow=true'],
  ['A 36-frame turntable, as WebP', 'turntable=36&format=webp'],
  ['A 36-frame turntable, as GIF', 'turntable=36&format=gif'],
  ['A 36-frame turntable, as a PNG sheet', 'turntable=36&format=png'],
];
const ROUNDS = 7;

async function race(one, two) {
  const row = table('Request', 'One worker, ms', 'Two, ms', 'Times faster', 'Drawing alone', 'Encoding, ms');
  let areAlike = true;
  for (const [name, query] of REQUESTS) {
    const rounds = [];
    for (let round = 0; round < ROUNDS; round++) {
      const [path, body] = [`/v1/model?background=white&${query}`, knotStl(round, 1000, 50)];
      rounds.push([await render(one.url + path, body), await render(two.url + path, body)]);
    }
    areAlike &&= rounds.every(([alone, helped]) => alone.bytes.equals(helped.bytes));
    const figure = (pick) => median(rounds.slice(2).map(([alone, helped]) => pick(alone, helped)));
    row(
      name,
      figure((alone) => alone.ms),
      figure((_, helped) => helped.ms),
      figure((alone, helped) => alone.ms / helped.ms),
      figure((alone, helped) => alone.stages.draw / helped.stages.draw),
      figure((_, helped) => helped.stages.encode),
    );
  }
  check(areAlike, 'the bytes are the same');
}

await withService({}, (one) => withService({ RASTERD_WORKERS: 2 }, (two) => race(one, two)));
