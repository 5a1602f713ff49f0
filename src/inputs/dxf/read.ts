import type { DxfQuery } from '../../../schemas/query.js';
import type { Context } from '../../base/context.js';
import { causeOf, emptyModel, invalid, malformed, quote, RequestError } from '../../base/errors.js';
import { openImage } from '../../images/decode.js';
import { DxfDocument, type Layout } from '../dxf-file/document.js';
import { Layers } from '../dxf-file/layers.js';
import type { Reader } from '../reader.js';
import type { Submission } from '../submission.js';
import { plotEntity } from './entities/plots.js';
import { layerChoice, listOf } from './layer-choice.js';
import { plotLayout, plotModelSpace } from './layouts.js';
import type { Mark } from './marks.js';
import { pictureOf } from './picture.js';
import { Plotter } from './plotter.js';
import { openUpload } from './upload.js';

const MODEL = 'Model';

/** Undefined for model space. Some programs put a whole sheet in paper space, and leave model space empty. */
function chosenLayout(choice: DxfQuery['layout'], document: DxfDocument): Layout | undefined {
  if (choice === undefined)
    return document.modelSpace.length
      ? undefined
      : document.layouts.find(({ entities }) => entities.some(({ type }) => type !== 'VIEWPORT'));
  const { layouts } = document;
  const names = [MODEL, ...layouts.map(({ name }) => name)];
  const named = names.findIndex((name) => name.toUpperCase() === `${choice}`.toUpperCase());
  const index = named < 0 && typeof choice === 'number' ? choice : named;
  if (index in names) return layouts[index - 1];
  throw invalid('/layout', `There is no layout ${quote(`${choice}`)}. The file has ${listOf(names)}.`);
}

async function openImages({ images, context }: Plotter): Promise<void> {
  for (const file of images.values()) {
    try {
      if (file) file.image = await openImage(file.bytes, context.budget);
    } catch (error) {
      if (error instanceof RequestError && error.code === 'limit_exceeded') throw error;
      context.warnings.add('unreadable_image', `The image ${quote(file?.name ?? '')} is left out: ${causeOf(error)}.`);
    }
  }
}

export async function readMarks(submission: Submission, context: Context): Promise<Mark[]> {
  const query = submission.query as DxfQuery;
  const { bytes, files } = await openUpload(submission, context);
  const document = new DxfDocument(bytes, context, malformed);
  const [layout, choose] = [chosenLayout(query.layout, document), layerChoice(query.layers, document)];
  const plotter = new Plotter(document, context, new Layers(document, choose), plotEntity, files);
  if (layout) plotLayout(layout, choose, plotter);
  else plotModelSpace(plotter);
  const { marks, leftOut, leftOutNames } = plotter;
  if (leftOut.size)
    context.warnings.add('unsupported_feature', `Entities of these kinds are left out: ${leftOutNames}.`);
  if (!marks.length) {
    const causes = context.warnings
      .list()
      .slice(0, 3)
      .map(({ message }) => message);
    const where = `${layout ? `The layout ${quote(layout.name)}` : "The DXF file's model space"} has nothing to draw`;
    throw emptyModel([`${where} on the layers that are shown.`, ...causes].join(' '));
  }
  const { codePage } = document.tags;
  if (codePage.hasGuessed)
    context.warnings.add(
      'guessed_charset',
      `The code page ${quote(codePage.name)} is not known, so Windows-1252 is used.`,
    );
  await openImages(plotter);
  return marks;
}

export const readDxf: Reader = async (submission, context) =>
  pictureOf(await readMarks(submission, context), submission.query as DxfQuery, context);
