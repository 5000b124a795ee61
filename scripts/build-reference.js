// Writes the API reference into dist/api-reference, from where `lexis-lab run` copies it into each
// book. It fails if a shown export or member has no description, or a link leads nowhere.
import { root } from './run-node.js';
import { unlessFresh } from './unless-fresh.js';

/** The names of the exports, and of their members, that have no description. */
function undescribed(container) {
  return (container.children ?? []).flatMap((child) => {
    const parts = [child, child.getSignature, ...(child.signatures ?? [])];
    const isDescribed = child.name === 'constructor' || parts.some((part) => part?.hasComment());
    return [...(isDescribed ? [] : [child.getFriendlyFullName()]), ...undescribed(child)];
  });
}

async function buildReference() {
  const { Application } = await import('typedoc');
  process.chdir(root);
  const typedoc = await Application.bootstrapWithPlugins();
  const project = await typedoc.convert();
  if (project) {
    typedoc.validate(project);
    for (const name of undescribed(project)) typedoc.logger.error(`${name} has no description.`);
    await typedoc.generateOutputs(project);
  }
  if (!project || typedoc.logger.hasErrors() || typedoc.logger.hasWarnings()) process.exit(1);
}

const inputs = ['src', 'typedoc.json', 'docs/api.md', 'scripts/build-reference.js'];
await unlessFresh('reference', { inputs, outputs: ['dist/api-reference'] }, buildReference);
