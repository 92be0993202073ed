import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { deviceExtensionsSource } from './device-extensions.js';
import { enumsSource } from './enums.js';
import { featuresSource } from './features.js';
import { formatsSource } from './formats.js';
import { ledger } from './ledger/index.js';
import { readValidUsage } from './ledger/valid-usage.js';
import { limitsSource } from './limits.js';
import { propertiesSource } from './properties.js';
import { Registry } from './registry.js';
import { operandsSource } from './spirv-operands.js';
import { readGrammar, spirvSource } from './spirv.js';
import { syncSource } from './sync.js';

const root = join(import.meta.dirname, '../..');
const folder = process.argv.at(2) ?? '';
const INPUTS = ['vk.xml', 'validusage.json', 'spirv.core.grammar.json'];
if (!INPUTS.every((name) => folder && existsSync(join(folder, name)))) {
  console.error(`Usage: npm run generate -- <folder that holds ${INPUTS.join(', ')}>`);
  process.exit(2);
}

const registry = new Registry(join(folder, 'vk.xml'));
const grammar = readGrammar(join(folder, 'spirv.core.grammar.json'));
const banner = `// Generated from vk.xml ${registry.version} by \`npm run generate\`. Do not edit.`;
const sources = {
  'device-extensions': deviceExtensionsSource,
  enums: enumsSource,
  features: featuresSource,
  formats: formatsSource,
  limits: limitsSource,
  properties: propertiesSource,
  spirv: () => spirvSource(registry, grammar),
  'spirv-operands': () => operandsSource(grammar),
  sync: syncSource,
};

for (const [name, source] of Object.entries(sources)) {
  const filepath = join(root, 'lib/generated', `${name}.ts`);
  const options = { ...(await resolveConfig(filepath)), filepath };
  writeFileSync(filepath, await format(`${banner}\n\n${source(registry)}`, options));
}

const { summary, list, problems } = ledger(readValidUsage(join(folder, 'validusage.json')));
if (problems.length > 0) {
  console.error(`The ledger in scripts/generate/ledger/ does not fit:\n${problems.join('\n')}`);
  process.exit(1);
}
writeFileSync(join(root, 'docs/valid-usage.md'), summary);
writeFileSync(join(root, 'docs/valid-usage.tsv'), list);
