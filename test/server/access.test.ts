// Keys, secrets and origins as operators write them, and what the log says of a request.
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { pino } from 'pino';
import { describe, expect, it } from 'vitest';
import { signUrl } from '../../src/base/signature.js';
import { readConfig, readServiceConfig } from '../../src/server/config.js';
import { allowedCpus, containerMemory } from '../../src/server/machine.js';
import { DOT, service } from './service.js';

const log = [];
const PHRASE = 'my long pass phräse';
const guarded = await service({
  apiKeys: ['short', PHRASE],
  urlSecret: ['four words to sign'],
  openKroki: true,
  fileDir: 'examples',
  corsOrigins: ['https://*.example.com'],
  logger: pino({}, { write: (line) => log.push(JSON.parse(line)) }),
});
const packed = (text) => deflateSync(text).toString('base64url');
const bearer = (key) => ({ authorization: `Bearer ${key}` });

describe('secrets', () => {
  const [a, b] = ['a'.repeat(16), 'b'.repeat(20)];
  it.each([
    ['my long pass phrase', ['my long pass phrase']],
    [`${a} ${b}`, [a, b]],
    [`${a} to ${b}`, [`${a} to ${b}`]],
    [' one, two words\r\nthree,\n', ['one', 'two words', 'three']],
  ])('are read from %j', (value, list) => {
    expect(readConfig({ RASTERD_API_KEYS: value, RASTERD_URL_SECRET: value })).toMatchObject({
      apiKeys: list,
      urlSecret: list,
    });
  });

  it('open only whole', async () => {
    const keys = ['my', 'phräse', PHRASE, Buffer.from(PHRASE).toString('latin1')];
    const answers = await Promise.all(keys.map((key) => guarded.post('/v1/drawing', DOT, bearer(key))));
    expect(answers.map(({ status }) => status)).toEqual([401, 401, 200, 200]);
    const path = `/v1/drawing?source=${packed(JSON.stringify(DOT))}`;
    expect((await guarded.get(await signUrl(path, 'four'))).status).toBe(403);
    expect((await guarded.get(await signUrl(path, 'four words to sign'))).status).toBe(200);
  });

  it('are named by their place at the start, if they are short', () => {
    expect(log.filter(({ level }) => level === 40).map(({ msg }) => msg)).toEqual([
      expect.stringMatching(/^Entry 1 of RASTERD_API_KEYS is shorter than 16/),
    ]);
  });

  it('can leave Kroki open, and nothing else', async () => {
    const source = packed('digraph { a }');
    expect((await guarded.get(`/kroki/graphviz/svg/${source}`)).status).toBe(200);
    expect((await guarded.get(`/v1/diagram?source=${source}`)).status).toBe(401);
  });
});

it.each([
  ['https://app.example.com', true],
  ['https://a.b.example.com', true],
  ['https://example.com', false],
  ['https://appexample.com', false],
  ['https://app.example.com.test', false],
  ['http://app.example.com', false],
])('matches %s against a wildcard origin', async (origin, isAllowed) => {
  const { headers } = await guarded.get('/healthz', { headers: { origin } });
  expect(headers.get('access-control-allow-origin')).toBe(isAllowed ? origin : null);
});

it('refuses a star where it could never match', () => {
  expect(() => readConfig({ RASTERD_CORS_ORIGINS: 'https://app-*.example.com' })).toThrow('RASTERD_CORS_ORIGINS');
});

it("logs a request's codes, file, key and trace", async () => {
  const traceId = '0af7651916cd43dd8448eb211c80319c';
  const headers = { ...bearer('short'), traceparent: `00-${traceId}-b7ad6b7169203331-01` };
  await guarded.get('/v1/files/absent.json', { headers });
  await guarded.post('/v1/drawing?quality=5', DOT, { ...bearer(PHRASE), traceparent: '00-"text"' });
  await expect
    .poll(() => log.slice(-2))
    .toMatchObject([
      { status: 404, code: 'not_found', file: 'absent.json', key: 1, traceId },
      { status: 200, warnings: ['unused_option'], key: 2 },
    ]);
  expect(JSON.stringify(log)).not.toMatch(/pass phr|to sign|"short"|text/);
});

describe('a container', () => {
  const reading = (files) => (path) => files[path.replace('/sys/fs/cgroup', '')] ?? '';
  it('is held to the least limit of its own cgroup and those above, in both versions', () => {
    const second = reading({
      '/proc/self/cgroup': '0::/pod/app\n',
      '/pod/memory.max': '700\n',
      '/pod/app/memory.max': 'max\n',
      '/pod/app/cpu.max': '250000 100000\n',
    });
    const first = reading({
      '/proc/self/cgroup': '4:memory:/app\n2:cpu,cpuacct:/app\n0::/\n',
      '/memory/memory.limit_in_bytes': '9000',
      '/memory/app/memory.limit_in_bytes': '500',
      '/cpu/cpu.cfs_quota_us': '-1',
      '/cpu/app/cpu.cfs_quota_us': '100',
      '/cpu/app/cpu.cfs_period_us': '100',
    });
    expect([second, first].map((read) => [containerMemory(read, 0), allowedCpus(read, 64)])).toEqual([
      [700, 3],
      [500, 1],
    ]);
  });

  it('that is too small stops the start', () => {
    expect(() => readServiceConfig({}, 256 * 2 ** 20)).toThrow(/256 MiB.*384 MiB/);
  });
});

it('ships the notices of what is bundled, installed and compiled in', () => {
  const notices = readFileSync('dist/THIRD-PARTY-NOTICES', 'utf8');
  const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  const names = [
    ...Object.keys(dependencies),
    'Graphviz,',
    'libvips,',
    '@lezer/lr',
    'style-mod',
    'vega-lite',
    'mermaid',
  ];
  expect(names.filter((name) => !notices.includes(`\n${name} `))).toEqual([]);
});
