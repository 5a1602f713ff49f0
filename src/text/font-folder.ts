import { readdirSync } from 'node:fs';

/** Kubernetes mounts files as links into folders whose names start with two dots, and differ from pod to pod. */
export const namesInFontFolder = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => !/(^|[/\\])\.\./.test(name));
