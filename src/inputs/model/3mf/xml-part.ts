import { quote } from '../../../base/errors.js';
import type { XmlSource } from '../../xml/visit.js';
import type { UploadedFile } from '../upload/uploaded-file.js';

/** Leaves room for a thumbnail pasted into metadata. */
const LONGEST_RUN = 2 ** 24;

export const xmlPart = (file: UploadedFile): XmlSource => ({
  subject: `The 3MF part ${quote(file.name)}`,
  chunks: file.chunks(),
  longestRun: LONGEST_RUN,
  tolerates: /undefined entity/,
});
