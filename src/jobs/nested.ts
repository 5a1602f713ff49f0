// Draws a source that a page or a drawing names as an image, in the same job and on the same budget.
import type { Context } from '../base/context.js';
import { invalid, quote, RequestError } from '../base/errors.js';
import { overFixedLimit } from '../base/limits.js';
import { multiply, scaling } from '../geometry/2d/affine.js';
import { boxAt } from '../geometry/2d/box.js';
import { Path } from '../geometry/2d/path.js';
import { openImage } from '../images/decode.js';
import { KIND_NAMES, KINDS, kindOf } from '../inputs/kinds.js';
import type { NestedReader, VectorImage } from '../inputs/nested.js';
import { percentDecoded } from '../inputs/side-files.js';
import type { Submission } from '../inputs/submission.js';
import { readsPixels } from '../outputs/vector/items.js';
import { writePicture } from '../outputs/write.js';
import { filledShape, type Item } from '../render/2d/display-list.js';
import { movedItems } from '../render/2d/moved-items.js';
import type { Picture } from '../render/picture.js';
import { readQuery } from '../validation/query.js';
import type { Job } from './job.js';
import { submit } from './submit.js';

const DEEPEST = 3;
const MOST_SOURCES = 5000;
/** A document is looked at more closely than its pixels would allow. */
const PIXELS_IN_A_DOCUMENT = 2;
const FILES = '/v1/files/';

function jobOfPath(url: string, outer: Job, { resources }: Context): Job {
  const { pathname, searchParams } = new URL(url, 'http://self.invalid');
  const { sig, expires, source, url: address, format, ...given } = Object.fromEntries(searchParams);
  const body = Buffer.from(source?.replaceAll(' ', '+') ?? '', 'base64');
  if (pathname.startsWith(FILES)) {
    const [path, entries] = [percentDecoded(pathname.slice(FILES.length)), Object.entries(given)];
    // The job has a place only if its caller could ask for the file itself. What came from a store is no such caller.
    if (!outer.place?.isOffered || resources.isFromStore)
      throw new RequestError(404, 'not_found', `There is no file ${quote(path)} that this request may read.`);
    const values = Object.fromEntries(
      entries.flatMap(([name, value]) => (name.startsWith('data.') ? [[name.slice(5), value]] : [])),
    );
    const [from, file] = [path.slice(0, path.lastIndexOf('/') + 1), path.slice(path.lastIndexOf('/') + 1)];
    return {
      body,
      file,
      values,
      place: { ...outer.place, from },
      query: Object.fromEntries(entries.filter(([name]) => !name.startsWith('data.'))),
    };
  }
  const kind = KIND_NAMES.find(
    (name) =>
      KINDS[name].route === pathname && (KINDS[name].needsNoBody ? !address : KINDS[name].takesSource || address),
  );
  if (!kind) throw invalid('', `${quote(pathname)} is not a path that gives a picture to a GET.`);
  return {
    kind,
    body,
    url: address,
    contentEncoding: source === undefined ? undefined : 'deflate',
    query: readQuery(KINDS[kind].query, given),
  };
}

async function imageOf(picture: Picture, density: number, context: Context): Promise<VectorImage> {
  const { width, height, background } = picture;
  const whole = new Path().rect(0, 0, width, height);
  let items: Item[] = background[3] ? [filledShape(whole, scaling(1), { kind: 'color', color: background })] : [];
  if (!picture.shade) for await (const batch of picture.displayList(0)) items = items.concat(batch);
  if (picture.shade || items.some((item) => readsPixels(item, true))) {
    const options = { query: { format: 'png', compression: 1 } as const, onDrawn: () => {} };
    const image = await openImage(
      (await writePicture({ ...picture, motion: undefined }, options, context)).bytes,
      context.budget,
    );
    const paint = {
      kind: 'image',
      image,
      source: boxAt(0, 0, width, height),
      edge: 0,
      isSmooth: true,
      paintFromDevice: [1, 0, 0, 0, 1, 0, 0, 0, 1],
    } as const;
    items = [filledShape(whole, scaling(1), paint)];
  }
  return {
    width: width / density,
    height: height / density,
    items(deviceFromImage) {
      context.budget.spend('elements', items.length);
      return movedItems(items, multiply(deviceFromImage, scaling(1 / density)));
    },
  };
}

/** `outer` is the job that the sources are in, and `submission` what it became. */
export function nestedReader(outer: Job, submission: Submission): NestedReader {
  const { scale = 1, format, theme } = submission.query as { scale?: number; format?: string; theme?: string };
  let [depth, count] = [0, 0];
  const read: NestedReader = async (source, given) => {
    const context = { ...given, lateValues: undefined };
    const job =
      typeof source === 'string'
        ? jobOfPath(source, outer, context)
        : { kind: kindOf(source), body: source, query: {} };
    const own = await submit(job, context);
    if ('outputs' in own.query) throw invalid('', 'An image within another cannot have outputs.');
    context.resources = context.resources.at(own.address);
    const { properties } = KINDS[own.kind].query;
    const isSolid = own.kind === 'model' || own.kind === 'scene';
    const density = Math.min(
      64,
      scale * (isSolid && (format === 'pdf' || format === 'svg') ? PIXELS_IN_A_DOCUMENT : 1),
    );
    const query = {
      ...(theme && 'theme' in properties && { theme }),
      ...own.query,
      scale: density * ((own.query as { scale?: number }).scale ?? 1),
    };
    const picture = await (await KINDS[own.kind].reader())({ ...own, query }, context);
    if (own.folder) submission.folder?.include(own.folder);
    return 'json' in picture ? undefined : imageOf(picture, density, context);
  };
  return async (source, context) => {
    if (depth >= DEEPEST) throw overFixedLimit('sources within each other', depth + 1, DEEPEST);
    if (++count > MOST_SOURCES) throw overFixedLimit('sources drawn as images', count, MOST_SOURCES);
    depth++;
    try {
      return await read(source, context);
    } catch (error) {
      if (typeof source !== 'string' && error instanceof RequestError && error.status === 415) return undefined;
      throw error;
    } finally {
      depth--;
    }
  };
}
