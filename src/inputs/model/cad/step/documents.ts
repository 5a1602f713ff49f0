// The other files that an assembly keeps its parts in.
import type { Entity, StepFile } from './entities.js';
import { isStepName } from './strings.js';

/** Exporters put the file's name in any attribute of a document, or in an identification that is assigned to it. */
function documentNames(file: StepFile): Map<Entity, string> {
  const names = new Map<Entity, string>();
  for (const document of file.all(/^DOCUMENT(_FILE)?$/)) {
    const name = [0, 1, 2].map((at) => document.text(at)).find(isStepName);
    if (name) names.set(document, name);
  }
  for (const assignment of file.all(/^APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT$/)) {
    const [id, source = ''] = [assignment.text(0), assignment.link(2)?.text(0)];
    const name = [source, source ? `${source}/${id}` : id].find(isStepName);
    if (name) for (const document of assignment.links(3)) names.set(document, name);
  }
  return names;
}

/** The path of the STEP file that defines each product, for those that have one. */
export function externalFiles(file: StepFile): Map<Entity, string> {
  const names = documentNames(file);
  const files = new Map<Entity, string>();
  const versions = new Map<Entity | undefined, string>();
  for (const product of file.all(/^PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS$/)) {
    const name = product
      .links(-1)
      .map((document) => names.get(document))
      .find(Boolean);
    if (!name) continue;
    // A managed document is a product too, whose files belong to whatever refers to it.
    if (/document/i.test(product.link(3)?.text(0) ?? '')) versions.set(product.link(2), name);
    else files.set(product, name);
  }
  for (const equivalence of file.all(/^DOCUMENT_PRODUCT_(EQUIVALENCE|ASSOCIATION)$/)) {
    const [document, name] = [equivalence.link(2), versions.get(equivalence.link(3))];
    if (document && name) names.set(document, name);
  }
  for (const reference of file.all(/^(APPLIED_DOCUMENT|CC_DESIGN_SPECIFICATION)_REFERENCE$/)) {
    const name = reference.links(0).map((document) => names.get(document))[0];
    if (name) for (const product of reference.links(2)) files.set(product, name);
  }
  return files;
}
