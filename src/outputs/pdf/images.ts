// Image files as PDF holds them. A JPEG goes in as it is, and so do the compressed rows of a plain PNG.
import { createHash } from 'node:crypto';
import type { Sharp } from 'sharp';
import { cached } from '../../base/cached.js';
import type { Budget } from '../../base/limits.js';
import { sharp } from '../../images/sharp.js';
import { allMarks, type ImageFile, type ImageMark, type Mark } from '../vector/marks.js';
import type { Objects, Reference } from './objects.js';

const deviceSpaceOf = (channels: number): string => `/Device${{ 1: 'Gray', 4: 'CMYK' }[channels] ?? 'RGB'}`;
const spaceOf = (channels: number): string => `/ColorSpace${deviceSpaceOf(channels)}/BitsPerComponent 8`;

/** Each file's profiles by their hashes, since photographs from one camera share theirs. */
const profiles = new WeakMap<Objects, Map<string, Reference>>();

function jpegEntriesOf({ channels, profile, isInverted }: ImageFile, objects: Objects): string {
  const rest = `${isInverted ? '/Decode[1 0 1 0 1 0 1 0]' : ''}/Filter/DCTDecode`;
  if (!profile) return spaceOf(channels) + rest;
  const known = profiles.get(objects) ?? new Map<string, Reference>();
  profiles.set(objects, known);
  const stream = cached(known, createHash('sha256').update(profile).digest('hex'), () =>
    objects.addStream(`/N ${channels}/Alternate${deviceSpaceOf(channels)}`, profile),
  );
  return `/ColorSpace[/ICCBased ${stream}]/BitsPerComponent 8${rest}`;
}

/** Of an opaque PNG of eight bits that is not interlaced; else undefined. */
function rowsOf(bytes: Uint8Array): { entries: string; data: Uint8Array } | undefined {
  const png = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const channels = { 0: 1, 2: 3 }[png[25]];
  if (!channels || png[24] !== 8 || png[28]) return undefined;
  const parts: Buffer[] = [];
  for (let at = 8; at + 12 <= png.length; at += png.readUInt32BE(at) + 12) {
    const type = png.toString('latin1', at + 4, at + 8);
    if (type === 'tRNS') return undefined;
    if (type === 'IDAT') parts.push(png.subarray(at + 8, at + 8 + png.readUInt32BE(at)));
  }
  const predictor = `/DecodeParms<</Predictor 15/Colors ${channels}/Columns ${png.readUInt32BE(16)}>>`;
  return { entries: `${spaceOf(channels)}/Filter/FlateDecode${predictor}`, data: Buffer.concat(parts) };
}

async function addImage({ file, isSmooth }: ImageMark, objects: Objects, budget: Budget): Promise<Reference> {
  const { width, height, bytes } = file;
  const head = `/Subtype/Image/Width ${width}/Height ${height}${isSmooth ? '/Interpolate true' : ''}`;
  if (file.format === 'jpeg') return objects.addEncoded(head + jpegEntriesOf(file, objects), bytes);
  const plain = rowsOf(bytes);
  if (plain && file.tint) {
    const color = Buffer.from(file.tint.slice(0, 3).map((level) => Math.round(level * 255))).toString('hex');
    const alpha = objects.addEncoded(head + plain.entries, plain.data);
    const entries = `${head}/ColorSpace[/Indexed/DeviceRGB 0<${color}>]/BitsPerComponent 1/SMask ${alpha}`;
    return objects.addStream(entries, new Uint8Array(Math.ceil(width / 8) * height));
  }
  if (plain) return objects.addEncoded(head + plain.entries, plain.data);
  budget.reserve(width * height * 8, `an image of ${width} by ${height} pixels`);
  const add = async (plane: Sharp, more = ''): Promise<Reference> => {
    const { entries, data } = rowsOf(await plane.png({ adaptiveFiltering: true }).toBuffer()) ?? {
      entries: '',
      data: bytes,
    };
    return objects.addEncoded(head + entries + more, data);
  };
  const pixels = await sharp(bytes, { limitInputPixels: false, failOn: 'none' })
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer();
  const source = (): Sharp => sharp(pixels, { raw: { width, height, channels: 4 }, limitInputPixels: false });
  return add(source().removeAlpha(), `/SMask ${await add(source().extractChannel(3).toColourspace('b-w'))}`);
}

/** The images of a file, each stored once. */
export class Images {
  private readonly sharpOnes = new WeakMap<ImageFile, Reference>();
  private readonly smoothOnes = new WeakMap<ImageFile, Reference>();
  /** A shadow that is on every page is made anew for each. */
  private readonly byDigest = new Map<string, Reference>();

  constructor(
    private readonly objects: Objects,
    private readonly budget: Budget,
  ) {}

  readonly referenceOf = ({ isSmooth, file }: ImageMark): Reference =>
    (isSmooth ? this.smoothOnes : this.sharpOnes).get(file) as Reference;

  async add(marks: Mark[]): Promise<void> {
    for (const mark of allMarks(marks)) {
      if (mark.kind !== 'image' || this.referenceOf(mark)) continue;
      const digest = createHash('sha1')
        .update(`${mark.isSmooth} ${mark.file.tint}`)
        .update(mark.file.bytes)
        .digest('base64');
      const reference = this.byDigest.get(digest) ?? (await addImage(mark, this.objects, this.budget));
      this.byDigest.set(digest, reference);
      (mark.isSmooth ? this.smoothOnes : this.sharpOnes).set(mark.file, reference);
    }
  }
}
