import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { namesInFontFolder } from '../../src/text/font-folder.js';

it('lists a font that Kubernetes has mounted once, by the name that every pod has', () => {
  const folder = mkdtempSync(join(tmpdir(), 'rasterd-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  mkdirSync(join(folder, '..2030_01_01.123'));
  writeFileSync(join(folder, '..2030_01_01.123/own.ttf'), '');
  symlinkSync('..2030_01_01.123', join(folder, '..data'));
  symlinkSync('..data/own.ttf', join(folder, 'own.ttf'));
  expect(namesInFontFolder(folder)).toEqual(['own.ttf']);
});
