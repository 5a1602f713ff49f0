// Runs what the manual shows, against the real service and the built command, in a copy of examples/.
import { execFile, spawn } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { zipSync } from 'fflate';
import sharp from 'sharp';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { freePort } from '../../bench/service.mjs';
import { LIMITS } from '../../src/base/limits.js';
import { signUrl } from '../../src/client.js';
import { METHODS } from '../../src/inputs/algorithms/registry.js';
import { kindOf } from '../../src/inputs/kinds.js';
import { bytesOf, service } from '../server/service.js';
import { V8_FLAGS } from '../v8-flags.js';

const folder = mkdtempSync(join(tmpdir(), 'rasterd-manual-'));
afterAll(() => rmSync(folder, { recursive: true }));

const fileDir = join(folder, 'examples');
cpSync('examples', fileDir, { recursive: true });
const { url, post } = await service({ fileDir });

const chair = {
  'chair.obj': Buffer.from('mtllib chair.mtl\nusemtl oak\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n'),
  'chair.mtl': Buffer.from('newmtl oak\nmap_Kd oak.jpg\n'),
  'oak.jpg': await sharp({ create: { width: 8, height: 8, channels: 3, background: 'peru' } })
    .jpeg()
    .toBuffer(),
};
for (const [name, bytes] of Object.entries({ ...chair, 'chair.zip': zipSync(chair) }))
  writeFileSync(join(folder, name), bytes);
mkdirSync(join(folder, 'node_modules'));
symlinkSync(resolve('.'), join(folder, 'node_modules/rasterd'));

const pages = ['README.md', 'CONTRIBUTING.md', ...readdirSync('docs').map((name) => `docs/${name}`)].filter((page) =>
  page.endsWith('.md'),
);
const read = (file) => readFileSync(file, 'utf8');
const blocksOf = (language) =>
  pages.flatMap((page) =>
    [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, text], i) => [
      `${page} ${i + 1}`,
      text,
    ]),
  );
const run = (program, ...args) =>
  promisify(execFile)(
    program,
    args.map((text) => text.replace(/(http:\/\/)?localhost:3000/g, url)),
    { cwd: folder },
  );
const hasProgram = (program) =>
  run(program, ['nginx', 'pdfinfo'].includes(program) ? '-v' : '--version').then(
    () => true,
    () => false,
  );

async function expectPicture(text, route = kindOf(Buffer.from(text))) {
  const answer = await post(`/v1/${route}?strict=true`, text);
  const bytes = await bytesOf(answer);
  expect(answer.status, answer.ok ? '' : bytes.toString()).toBe(200);
  expect((await sharp(bytes).stats()).entropy).toBeGreaterThan(0.05);
}

it.each(readdirSync('examples').filter((name) => name !== 'templates'))('examples/%s draws with no warning', (name) =>
  expectPicture(readFileSync(`examples/${name}`), name.endsWith('.md') ? 'markdown' : undefined),
);
it.each([...blocksOf('json'), ...blocksOf('dot')])('%s draws with no warning', (_, text) => expectPicture(text));

describe.skipIf(!(await hasProgram('curl')))('commands', () => {
  const commands = blocksOf('sh').flatMap(([, text]) =>
    text
      .replaceAll('\\\n', '')
      .split('\n')
      .filter((line) => /^(curl|npx|echo) /.test(line)),
  );
  const programs = `curl() { command curl -sS --fail-with-body -D headers "$@" && ! grep -i render-warnings headers >&2; }
    npx() { shift;  "${process.execPath}" ${V8_FLAGS.join(' ')} "${resolve('dist/cli.js')}" "$@"; }`;
  it.each(commands)('%s', async (command) => {
    const output = / -o (\S+)/.exec(command)?.[1];
    if (output) rmSync(join(folder, output), { force: true, recursive: true });
    const { stdout, stderr } = await run('bash', '-c', `${programs}\n${command}`);
    // A batch tells of its progress if the machine is slow.
    expect(stderr.replace(/^\d+ of \d+ files(, (about|in) .*)?\n/gm, '')).toBe('');
    expect(output ? existsSync(join(folder, output)) : JSON.parse(stdout)).toBeTruthy();
  });
});

it.each(blocksOf('js'))('the program in %s runs', async (_, text) => {
  expect((await run(process.execPath, ...V8_FLAGS, '--input-type=module', '-e', text)).stderr).toBe('');
});

it.skipIf(!(await hasProgram('python3'))).each(blocksOf('python'))('the Python in %s runs', async (_, text) => {
  expect((await run('python3', '-c', text)).stderr).toBe('');
});

// These read what the commands and programs above have written.
describe('the recipes', async () => {
  const made = (name) => readFileSync(join(folder, name));
  const [curl, python] = [await hasProgram('curl'), await hasProgram('python3')];

  it('make a thumbnail', async () =>
    expect(await sharp(made('thumbnail.webp')).metadata()).toMatchObject({ format: 'webp', width: 320, height: 320 }));

  it("make a card from Satori's tree", async () =>
    expect(await sharp(made('satori.png')).metadata()).toMatchObject({ format: 'png', width: 1200, height: 630 }));

  it.skipIf(!curl)('make a card, and a diagram for each source', async () => {
    expect(await sharp(made('card.png')).metadata()).toMatchObject({ format: 'png', width: 1200, height: 630 });
    const sources = readdirSync('examples').filter((name) => /\.(mmd|dot)$/.test(name));
    expect(readdirSync(join(folder, 'site/diagrams'))).toEqual(sources.map((name) => name.replace(/\w+$/, 'svg')));
  });

  it.skipIf(!python)('make an email that holds its chart', async () => {
    const [, png] = /Content-ID: <chart>.*?\n\n(.*?)\n--/s.exec(made('report.eml').toString());
    expect(await sharp(Buffer.from(png, 'base64')).metadata()).toMatchObject({ format: 'png', width: 960 });
  });

  it.skipIf(!curl || !(await hasProgram('pdfinfo'))).each([
    ['label.pdf', '288 x 432 pts', 'Musterstraße 27'],
    ['invoice.pdf', '(A4)', 'Page 3 of 3'],
    ['drawing.pdf', '(A4)', 'Bearing block'],
  ])('make %s with a page of %s', async (name, size, words) => {
    expect((await run('pdfinfo', name)).stdout).toContain(size);
    expect((await run('pdftotext', name, '-')).stdout).toContain(words);
  });
});

const brief = await service({ fileDir, cacheControl: 'max-age=1', urlSecret: ['s'] });

it.skipIf(!(await hasProgram('nginx')))(
  "nginx's cache draws a picture once, and asks again when it is stale",
  async () => {
    const port = await freePort();
    const http = blocksOf('nginx')[0][1]
      .replace('8080', `127.0.0.1:${port}`)
      .replace('http://127.0.0.1:3000', brief.url);
    const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi']
      .map((name) => `${name}_temp_path tmp;`)
      .join('');
    const user = process.getuid() ? '' : 'user root;';
    writeFileSync(
      join(folder, 'nginx.conf'),
      `${user} daemon off; pid nginx.pid; events {} http { access_log off; ${temporary} ${http} }`,
    );
    const nginx = spawn('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr']);
    onTestFinished(() => void nginx.kill());
    const card = await signUrl(`http://127.0.0.1:${port}/v1/files/templates/card.json?format=png&data.title=Hi`, 's');
    const stateOf = async (address) => {
      const answer = await fetch(address);
      await answer.arrayBuffer();
      return answer.headers.get('x-cache') ?? answer.status;
    };
    await expect.poll(() => stateOf(card), { timeout: 20_000 }).toBe('HIT');
    await expect.poll(() => stateOf(card), { timeout: 20_000 }).toBe('REVALIDATED');
    expect(await stateOf(card.replace('Hi', 'Ho'))).toBe(403);
    expect(await brief.metric('stage_duration_seconds_count{stage="draw"}')).toBe(1);
  },
);

it.each(pages)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (file) =>
    [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...read(page).matchAll(/(?:\]\(|src=")(?!http|cid:)([^)"#]*)(?:#([^)]*))?/g)].filter(
    ([, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

it('links every page from the README', () =>
  expect(pages.slice(1).filter((page) => !read('README.md').includes(`](${page})`))).toEqual([]));

it('names every setting', () => {
  const settings = [...read('src/server/config.ts').matchAll(/'(RASTERD_\w+)'/g)].map(([, name]) => name);
  for (const name of [...settings, ...Object.values(LIMITS).map(({ setting }) => setting)])
    expect(read('docs/operations.md')).toContain(`\`${name}\``);
});

it('names each method of the registry once, and no other', () => {
  const section = read('docs/algorithms.md').split('\n## ')[1];
  const names = [...section.matchAll(/`([^`]+)`/g)].map(([, name]) => name);
  expect(names.sort()).toEqual(Object.keys(METHODS).sort());
});
