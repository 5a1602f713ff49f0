import { listOfLanguages } from '../inputs/languages.js';

export const EXIT = { ok: 0, refused: 1, usage: 2 };

export class UsageError extends Error {}

export const flagName = (option: string): string => option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

export async function helpText(): Promise<string> {
  const { OPTIONS } = await import('./options.js');
  const options = Object.entries(OPTIONS).map(([name, { description, enum: values }]) => {
    const text = `${values ? `${values.join(', ')}. ` : ''}${description}`;
    return `  --${flagName(name).padEnd(17)} ${text.replace(/(.{1,78})(?: |$)/g, `$1\n${' '.repeat(22)}`).trimEnd()}`;
  });
  return `Usage:
  rasterd serve [--host HOST] [--port PORT]
  rasterd render FILE [-o OUT] [options]
  rasterd render FILE... -o FOLDER [options]
  rasterd render --type BARCODE --text TEXT [-o OUT] [options]
  rasterd inspect FILE... [-o OUT]
  rasterd sign URL [--expires-in SECONDS]

FILE is a drawing, HTML, SVG, a diagram, a chart, a scene, DXF or a model, told by its content, or Markdown or
a Liquid template, told by its name; - is standard input.
A diagram is ${listOfLanguages('diagram', 'a typed graph')}. A chart is ${listOfLanguages('chart')}.
The files that it names are found beside it. render and inspect have no deadline; of the service's
settings they read RASTERD_MAX_*, RASTERD_MEMORY_BYTES, RASTERD_FONT_DIR, RASTERD_WORKERS and
RASTERD_RECYCLE_BYTES. sign uses the first secret in RASTERD_URL_SECRET.

  -o, --output        A file, whose extension gives the format; a folder; or - for standard output.
                      A new name with no extension is a folder, unless one FILE has a --format.
                      Default the input's name with the format's extension, in the current folder.
                      Inputs with the same name keep their folders.
  --data VALUES       Fills a template, with NAME=TEXT, a JSON object or a file of one. It may be repeated.
  --watch             Draws a FILE again whenever it, or a file that it reads, changes.
  --algorithm NAME    Runs a classic method on FILE. The answer is JSON unless a format is given.
  -h, --help          This text.
  -v, --version       The version.

Options, as in the query of the routes:
${options.join('\n')}

Exit codes: 0 done, 1 an input was refused or a file could not be used, 2 bad flags or settings.`;
}
