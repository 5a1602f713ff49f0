import { afterAll, describe, expect, it } from 'vitest';
import { runJob } from '../../src/jobs/run-job.js';
import { endHelpers } from '../../src/jobs/sharing/helper-pool.js';
import { JobSharing } from '../../src/jobs/sharing/job-sharing.js';
import { idleCores, lendCores } from '../../src/server/lending.js';

const GIB = 2 ** 30;
const scene = {
  objects: [
    { type: 'torus', material: { color: 'gold', metallic: 1 } },
    { type: 'sphere', radius: 0.4 },
  ],
};
const jobOf = (kind, body, query = {}) => ({ kind, body: Buffer.from(JSON.stringify(body)), query });
const pause = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

/** The request's own thread dawdles between parts until a helper has drawn one, so that the test is no race. */
async function helped(job, cores = () => 1) {
  const sharing = new JobSharing(job, {}, { borrow: cores, mostCores: 2, mostBytes: 8 * GIB });
  const dawdling = (divide) =>
    function* (parts) {
      for (const index of divide(parts)) {
        if (sharing.hasHelp && !sharing.helpedParts) pause(20 + index * 100);
        yield index;
      }
    };
  const result = await runJob(job, {}, undefined, (context) => {
    sharing.join(context);
    // However long reading took on this machine, the drawing is said to take longer.
    return {
      begin: (ms) => (ms < 40 ? undefined : dawdling(sharing.begin(1e6))),
      spareCores: () => sharing.spareCores(),
    };
  }).finally(() => sharing.end());
  return { ...result, parts: sharing.helpedParts };
}

afterAll(endHelpers);

describe('a heavy picture with a helper thread', () => {
  it.each([
    ['traced tiles', jobOf('scene', { ...scene, width: 520, height: 520, samples: 1, visibility: 'raytrace' })],
    [
      'traced glass on a floor',
      jobOf('scene', {
        objects: [{ type: 'sphere', segments: 16, material: { color: 'white', transmission: 1 } }],
        camera: { zoom: 0.5 },
        floor: 'tan',
        floorReflectivity: 0.2,
        background: 'linear-gradient(navy, white)',
        width: 400,
        samples: 1,
        visibility: 'raytrace',
      }),
    ],
    [
      'raster tiles',
      jobOf('scene', { ...scene, width: 1900, height: 1900, samples: 4, shadow: true }, { format: 'ppm' }),
    ],
    [
      'the frames of a turntable',
      jobOf('scene', { ...scene, width: 170, height: 170, turntable: 36 }, { format: 'webp' }),
    ],
  ])(
    'has the same bytes and warnings: %s',
    async (_, job) => {
      const [alone, shared] = [await runJob(job), await helped(job)];
      expect(shared.parts).toBeGreaterThan(0);
      expect(Buffer.compare(shared.bytes, alone.bytes)).toBe(0);
      expect(shared.warnings).toEqual(alone.warnings);
    },
    60_000,
  );

  it('is drawn by its own thread when no core is lent', async () => {
    const job = jobOf('scene', { ...scene, width: 200, height: 200, visibility: 'raytrace' });
    const shared = await helped(job, () => 0);
    expect(shared.parts).toBe(0);
    expect(Buffer.compare(shared.bytes, (await runJob(job)).bytes)).toBe(0);
  });
});

describe('lending', () => {
  const task = (more) => ({ helpers: 0, lentCores: 0, isAlone: false, ...more });
  const loadOf = (running, queue = [], freeBytes = 8 * GIB) => ({
    running: new Map(running.map((each) => [{}, each])),
    queue,
    pool: { freeBytes },
    plan: { requestBytes: 8 * GIB },
  });
  const worker = () => ({ residentBytes: GIB / 8, heldBytes: GIB / 8, grantedBytes: 0 });

  it('lends every idle core, and none with one worker', () => {
    const own = task();
    expect(lendCores(loadOf([own]), 1, worker(), own, GIB / 8)).toBe(0);
    expect(lendCores(loadOf([own]), 4, worker(), own, GIB / 8)).toBe(3);
  });

  it('takes cores back for jobs that run or wait, and lends none twice', () => {
    const [own, other] = [task({ helpers: 3, lentCores: 3 }), task()];
    expect(idleCores(loadOf([own, other]), 4, other)).toBe(0);
    expect(lendCores(loadOf([own, other], [task()]), 4, worker(), own, Infinity)).toBe(1);
    expect(lendCores(loadOf([own, other], [task(), task()]), 4, worker(), own, Infinity)).toBe(0);
  });

  it('lends only as many as half the free memory holds, and adds them to the grant', () => {
    const [own, process] = [task(), worker()];
    expect(lendCores(loadOf([own], [], GIB / 2), 8, process, own, GIB / 8)).toBe(2);
    expect(process.grantedBytes).toBe((3 * GIB) / 8);
  });
});
