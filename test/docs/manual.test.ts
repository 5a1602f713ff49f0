// Runs what the manual shows, against the real service and the built command, in a folder of stand-in files.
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
import { bytesOf, service, TRIANGLE } from '../server/service.js';

const folder = mkdtempSync(join(tmpdir(), 'rasterd-manual-'));
afterAll(() => rmSync(folder, { recursive: true }));

const { url, post } = await service({ fileDir: folder });

const chair = {
  'chair.obj': Buffer.from('mtllib chair.mtl\nusemtl oak\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nf 1/1 2/1 3/1\n'),
  'chair.mtl': Buffer.from('newmtl oak\nmap_Kd oak.jpg\n'),
  'oak.jpg': await sharp({ create: { width: 8, height: 8, channels: 3, background: 'peru' } })
    .jpeg()
    .toBuffer(),
};
for (const [name, bytes] of Object.entries({ ...chair, 'chair.zip': zipSync(chair), 'part.stl': TRIANGLE }))
  writeFileSync(join(folder, name), bytes);
cpSync('examples', join(folder, 'examples'), { recursive: true });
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
writeFileSync(join(folder, 'card.json'), blocksOf('jsonc')[0][1]);
const run = (program, ...args) =>
  promisify(execFile)(
    program,
    args.map((text) => text.replace(/(http:\/\/)?localhost:3000/g, url)),
    { cwd: folder },
  );
const hasProgram = (program) =>
  run(program, program === 'nginx' ? '-v' : '--version').then(
    () => true,
    () => false,
  );

async function expectPicture(text) {
  const route = kindOf(Buffer.from(text));
  const answer = await post(`/v1/${route}?strict=true`, text);
  const bytes = await bytesOf(answer);
  expect(answer.status, answer.ok ? '' : bytes.toString()).toBe(200);
  expect((await sharp(bytes).stats()).entropy).toBeGreaterThan(0.05);
}

it.each(readdirSync('examples'))('examples/%s draws with no warning', (name) =>
  expectPicture(read(`examples/${name}`)),
);
it.each([...blocksOf('json'), ...blocksOf('dot')])('%s draws with no warning', (_, text) => expectPicture(text));

describe.skipIf(!(await hasProgram('curl')))('commands', () => {
  const commands = blocksOf('sh').flatMap(([, text]) =>
    text.split('\n').filter((line) => /^(curl|rasterd|echo) /.test(line)),
  );
  const programs = `curl() { command curl -sS --fail-with-body -D headers "$@" && ! grep -i render-warnings headers >&2; }
    rasterd() { "${process.execPath}" "${resolve('dist/cli.js')}" "$@"; }`;
  it.each(commands)('%s', async (command) => {
    const output = / -o (\S+)/.exec(command)?.[1];
    if (output) rmSync(join(folder, output), { force: true, recursive: true });
    const { stdout, stderr } = await run('bash', '-c', `${programs}\n${command}`);
    expect(stderr).toBe('');
    expect(output ? existsSync(join(folder, output)) : JSON.parse(stdout)).toBeTruthy();
  });
});

it.each(blocksOf('js'))('the program in %s runs', async (_, text) => {
  expect((await run(process.execPath, '--input-type=module', '-e', text)).stderr).toBe('');
});

it.skipIf(!(await hasProgram('python3'))).each(blocksOf('python'))('the Python in %s runs', async (_, text) => {
  expect((await run('python3', '-c', text)).stderr).toBe('');
});

const brief = await service({ fileDir: folder, cacheControl: 'max-age=1', urlSecret: ['s'] });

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
    const card = await signUrl(`http://127.0.0.1:${port}/v1/files/card.json?format=png&data.title=Hi`, 's');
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
  const broken = [...read(page).matchAll(/(?:\]\(|src=")(?!http)([^)"#]*)(?:#([^)]*))?/g)].filter(
    ([, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      return !existsSync(file) || (anchor && !anchorsOf(file).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});

it('names every setting', () => {
  const settings = [...read('src/server/config.ts').matchAll(/'(RASTERD_\w+)'/g)].map(([, name]) => name);
  for (const name of [...settings, ...Object.values(LIMITS).map(({ setting }) => setting)])
    expect(read('docs/operations.md')).toContain(`\`${name}\``);
});

it('lists the methods of the registry', async () => {
  const heading = '## The methods\n\n';
  const rows = Object.entries(METHODS).map(
    ([name, { summary, input }]) =>
      `| \`${name}\` | ${summary} | ${Object.keys(input.properties)
        .map((key) => `\`${key}\``)
        .join(', ')} |\n`,
  );
  const page = `${read('docs/algorithms.md').split(heading)[0]}${heading}| Name | Does | Input |\n|---|---|---|\n${rows.join('')}`;
  await expect(page).toMatchFileSnapshot('../../docs/algorithms.md');
});
