import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Budget } from '../../../../src/base/limits.js';
import { Folder } from '../../../../src/inputs/folder.js';
import { kindOf } from '../../../../src/inputs/kinds.js';
import { PALETTES } from '../../../../src/inputs/theme/palette.js';
import { runJob } from '../../../../src/jobs/run-job.js';
import { bytesOf, pixels, refusal } from '../fixtures.js';
import { svgOf, uml } from './fixtures.js';

const zipOf = (files) =>
  zipSync(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, Buffer.from(text)])));

describe('PlantUML', () => {
  it('is told by its mark, after any other text, and only its first diagram is drawn', async () => {
    const body = `Notes\n${uml('Ann -> Bob: a < b & c')}\n${uml('x -> y')}`;
    expect(kindOf(Buffer.from(body))).toBe('diagram');
    const { labels, warnings } = await svgOf(body);
    expect(labels).toEqual(['Ann', 'Bob', 'Ann', 'Bob', 'a < b & c']);
    expect(warnings).toMatchObject([{ code: 'extra_graph' }]);
  });

  it("puts the caller's background in place of the source's", async () => {
    const source = uml('skinparam backgroundColor #ff0000', 'a -> b');
    expect((await pixels(source)).at(1, 1)).toEqual(bytesOf('#ff0000'));
    expect((await pixels(source, { background: 'transparent' })).at(1, 1)[3]).toBe(0);
  });

  it("takes a theme, with text that suits the source's own fills", async () => {
    const { svg, background } = await svgOf(uml('participant Plain', 'participant Pale #ffffaa'), { theme: 'dark' });
    const colorOf = (label) => new RegExp(`fill="([^"]+)"[^>]*>${label}</text>`).exec(svg)[1];
    expect([background, colorOf('Plain')]).toEqual([PALETTES.dark.background, PALETTES.dark.text]);
    expect(bytesOf(colorOf('Pale').slice(0, 7))).toEqual(bytesOf(PALETTES.light.text));
  });

  it('may leave its marks out under Kroki, whose theme is one of its own', async () => {
    const kroki = { type: 'c4plantuml', format: 'svg', options: { theme: 'amiga' } };
    const { bytes } = await runJob({ kroki, body: Buffer.from('Ann -> Bob'), query: {} });
    expect(String(bytes)).toMatch(/#0b58a8.*Ann/is);
  });

  it.each([
    [`A note\n${uml('a -> b', 'what is this')}`, 400, /line 4, in "what is this": Syntax error/],
    [uml(), 400, /Empty description/],
    [uml('!theme none-such', 'a -> b'), 400, /line 2.*Cannot load theme/],
    ['@startjson\n{\n"a": 1,\n"b" 2\n}\n@endjson', 400, /line 4: the data is not JSON/],
    ['@startsalt\n{\n[ok]\n}\n@endsalt', 415, /@startsalt/],
    ['@startditaa\n+-+\n@endditaa', 415, /@startditaa/],
    [uml('!include package.json'), 400, /"package.json" on line 2. There is no such file/],
    [uml('!includeurl https://example.invalid/a.puml'), 400, /URLs are never opened/],
    [uml('!include <awslib/AWSCommon>'), 400, /Only C4 is bundled/],
  ])('refuses %j', async (body, status, detail) => {
    expect(await refusal(body)).toMatchObject({ status, detail: expect.stringMatching(detail) });
  });

  it.each([
    [{ graphNodes: 2 }, /3 graph nodes/],
    [{ graphEdges: 1 }, /2 graph edges/],
    [{ textLength: 120 }, /characters of text/],
    [{ elements: 3 }, /elements/],
  ])('lives under the limit %j', async (limits, detail) => {
    const { status, detail: given } = await refusal(uml('class A', 'A --> B', 'B --> C'), {}, limits);
    expect([status, given]).toEqual([422, expect.stringMatching(detail)]);
  });

  it('says what it leaves out', async () => {
    const { labels, warnings } = await svgOf(
      uml('a -> b: <img:logo.png> <math>x</math>', '!$d = %load_json("d.json")'),
    );
    expect(labels).toEqual(['a', 'b', 'a', 'b']);
    expect(warnings.map(({ code }) => code)).toEqual(['missing_file', 'missing_file', 'plantuml']);
  });

  it("sees no environment, and only the request's clock", async () => {
    const source = uml('title [%getenv("PATH")] %file_exists("package.json") %date("yyyy-MM-dd HH")', 'a -> b');
    expect(await svgOf(source)).toMatchObject({
      labels: expect.arrayContaining(['[] 0 2000-01-01 00']),
      warnings: [{ code: 'fixed_clock' }],
    });
    const { labels } = await svgOf(source, { now: '2026-03-01T23:00:00Z', timeZone: 'Asia/Tokyo' });
    expect(labels).toContain('[] 0 2026-03-02 08');
  });

  it("names a Gantt chart's months in the locale", async () => {
    const source = '@startgantt\nProject starts 2026-03-01\n[a] lasts 20 days\n@endgantt';
    expect((await svgOf(source, { locale: 'de' })).labels.join()).toContain('März');
  });

  it('leaves nothing for the next request', async () => {
    const probe = uml('class A', 'A --> B: $word WORD %random(1000) <$dot>');
    const before = await svgOf(probe);
    const style = ['<style>', 'class { FontColor red }', '</style>', 'skinparam ArrowColor red', '!theme amiga'];
    await svgOf(uml('!$word = "x"', '!define WORD y', 'sprite $dot [2x2/16] {', 'FF', 'FF', '}', ...style, 'class A'));
    expect((await svgOf(probe)).svg).toBe(before.svg);
  });
});

describe('an include', () => {
  it('of C4 by its address on GitHub is answered from the bundle, with its themes and sprites', async () => {
    const address = 'https://raw.githubusercontent.com/plantuml-stdlib/C4-PlantUML/master';
    const { labels, svg } = await svgOf(
      uml(`!theme C4_green from ${address}/themes`, `!include ${address}/C4_Context.puml`, 'Person(a, "Ann")'),
    );
    expect(labels).toContain('Ann');
    expect(svg).toContain('data:image/png');
  });

  it('is found in an upload: once, by a variable, in part, and from the file that names it', async () => {
    const main = [
      '!$dir = "Parts"',
      '!include $dir/One.puml',
      '!include Parts/One.puml',
      '!includesub Parts/two.iuml!B',
    ];
    const body = zipOf({
      'Parts/One.puml': uml('!include data.iuml', 'a -> b: $data.word'),
      'Parts/data.iuml': '!$data = %load_json("data.json")',
      'Parts/data.json': '{"word": "first"}',
      'Parts/two.iuml': '!startsub A\na -> b: unwanted\n!endsub\n!startsub B\na -> b: second\n!endsub',
      'main.puml': uml(...main, '!if 0', '!include absent.puml', '!endif', '!include <own/Third>'),
      'stdlib/own/Third.puml': 'a -> b: third',
    });
    expect((await svgOf(body)).labels.slice(4)).toEqual(['first', 'second', 'third']);
  });

  it('has its errors placed in its own file', async () => {
    const body = zipOf({ 'main.puml': uml('!include part.puml'), 'part.puml': uml('a -> b', 'what is this') });
    expect((await refusal(body)).detail).toContain('line 3 of "part.puml"');
  });

  it('that never ends is refused', async () => {
    const body = zipOf({ 'main.puml': uml('!include a.iuml'), 'a.iuml': '!include_many a.iuml' });
    expect((await refusal(body, {}, { textLength: 5000 })).status).toBe(422);
  });

  it('is found in the folder, and never above it', async () => {
    const top = mkdtempSync(join(tmpdir(), 'plantuml-'));
    onTestFinished(() => rmSync(top, { recursive: true }));
    mkdirSync(join(top, 'offered/Shared'), { recursive: true });
    writeFileSync(join(top, 'offered/Shared/Style.puml'), 'title inside');
    writeFileSync(join(top, 'outside.puml'), 'title outside');
    const folder = new Folder({ root: join(top, 'offered'), from: 'docs', isOffered: true }, new Budget());
    expect((await svgOf(uml('!include ../Shared/Style.puml', 'a -> b'), {}, { folder })).labels).toContain('inside');
    await expect(svgOf(uml('!include ../../outside.puml'), {}, { folder })).rejects.toThrow('no such file');
  });
});
