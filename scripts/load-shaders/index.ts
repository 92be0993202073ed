// Makes a pipeline of every .spv file under a folder, and reports how many load, by cause.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { relative } from 'node:path';
import { parseArgs } from 'node:util';
import {
  type Device,
  listDevices,
  openDevice,
  type ShaderOptions,
  ValidationError,
  VulkanError,
} from '../../lib/index.js';
import { EXECUTION_MODELS } from '../../lib/spirv/grammar.js';
import { SpirvModule } from '../../lib/spirv/module.js';
import { readSpirvWords } from '../../lib/spirv/words.js';
import { filesUnder } from '../setup/tools.js';
import { graphicsAround, withFloatControls } from './pipeline-around.js';

const USAGE = `Usage: npm run load-shaders -- <folder> [--layer] [--float-controls] [--list]
  --layer           load the Khronos layer, and count a shader that makes it speak as a failure
  --float-controls  first ask for the 16-bit rounding and denormals that the device has
  --list            name every file that does not load
A file x.spv.json beside x.spv gives it options, such as { "specialization": { "0": 64 } }.`;

const VERDICTS = [
  'loads',
  'refused',
  'layer spoke',
  'driver failed',
  'device lacks',
  'left out',
] as const;

interface Outcome {
  verdict: (typeof VERDICTS)[number];
  cause: string;
  message?: string;
}

function readArguments(): {
  folder: string;
  layer?: boolean;
  'float-controls'?: boolean;
  list?: boolean;
} {
  const flag = { type: 'boolean' } as const;
  try {
    const options = { layer: flag, 'float-controls': flag, list: flag };
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    if (positionals.length === 1 && statSync(positionals[0]).isDirectory())
      return { ...values, folder: positionals[0] };
  } catch (error) {
    console.error((error as Error).message);
  }
  console.error(USAGE);
  process.exit(2);
}

const settings = readArguments();
const files = filesUnder(settings.folder)
  .filter((file) => file.endsWith('.spv'))
  .sort();

function load(device: Device, file: string): Outcome {
  const words = readSpirvWords(readFileSync(file));
  const code = settings['float-controls'] ? withFloatControls(device, words) : words;
  const given = existsSync(`${file}.json`) ? readFileSync(`${file}.json`, 'utf8') : '{}';
  const module = new SpirvModule(code);
  for (const entry of module.entryPoints) {
    const stage = EXECUTION_MODELS.get(entry.model);
    if (!stage) return { verdict: 'left out', cause: 'another stage' };
    const options = {
      ...(JSON.parse(given) as Partial<ShaderOptions>),
      code,
      entryPoint: entry.name,
    };
    if (stage === 'compute') device.createComputePipeline(options).destroy();
    else device.createGraphicsPipeline(graphicsAround(device, module, entry, options)).destroy();
  }
  return { verdict: 'loads', cause: '' };
}

function outcomeOf(error: unknown): Outcome {
  if (error instanceof VulkanError) return { verdict: 'driver failed', cause: error.code };
  if (!(error instanceof ValidationError)) throw error;
  const { code, message } = error;
  const cause = /the (?:capability|extension) ("\w+")/.exec(message)?.[1] ?? code;
  if (/this device(?:'s \w+ is| lacks| cannot)/.test(message))
    return { verdict: 'device lacks', cause, message };
  const isLeftOut = code === 'UNSUPPORTED_SHADER' || /leaves out|rayQuery/.test(message);
  return { verdict: isLeftOut ? 'left out' : 'refused', cause, message };
}

/** In a process of its own, since a driver may crash. */
async function loadFrom(first: number): Promise<void> {
  const heard: Outcome[] = [];
  const device = openDevice({
    // A shader needs it to read gl_PrimitiveID or gl_Layer as a fragment.
    features: { geometryShader: listDevices().every(({ features }) => features.geometryShader) },
    layer:
      settings.layer &&
      (({ id, message }) => heard.push({ verdict: 'layer spoke', cause: id, message })),
  });
  for (const file of files.slice(first)) {
    let outcome: Outcome;
    try {
      outcome = load(device, file);
    } catch (error) {
      outcome = outcomeOf(error);
    }
    const report = { ...(heard.splice(0).at(0) ?? outcome), device: device.info.name };
    await new Promise((sent) => process.send?.(report, undefined, undefined, sent));
  }
}

async function survey(): Promise<void> {
  const outcomes: (Outcome & { device?: string })[] = [];
  const note = (outcome: Outcome): void => {
    const file = relative(settings.folder, files[outcomes.push(outcome) - 1]);
    if (settings.list && outcome.verdict !== 'loads')
      console.log(`${file}: ${outcome.verdict}: ${outcome.message ?? outcome.cause}`);
  };
  while (outcomes.length < files.length) {
    const env = { ...process.env, LOAD_FROM: String(outcomes.length) };
    const child = fork(import.meta.filename, process.argv.slice(2), { env }).on('message', note);
    await once(child, 'close');
    if (child.signalCode) note({ verdict: 'driver failed', cause: child.signalCode });
    else if (child.exitCode !== 0) process.exit(1);
  }
  console.log(
    `${files.length} files on ${outcomes.find(({ device }) => device)?.device ?? 'no device'}`,
  );
  const withVerdict = (wanted: string): Outcome[] =>
    outcomes.filter(({ verdict }) => verdict === wanted);
  for (const verdict of VERDICTS) {
    const causes = withVerdict(verdict).map(({ cause }) => cause);
    console.log(`${String(causes.length).padStart(6)}  ${verdict}`);
    for (const cause of new Set(causes.filter(Boolean)))
      console.log(
        `${String(causes.filter((each) => each === cause).length).padStart(12)}  ${cause}`,
      );
  }
  const fair = files.length - withVerdict('device lacks').length - withVerdict('left out').length;
  const share = ((100 * withVerdict('loads').length) / Math.max(fair, 1)).toFixed(1);
  console.log(`${share}% of the ${fair} that the device supports and that are in scope load.`);
}

await (process.env.LOAD_FROM ? loadFrom(Number(process.env.LOAD_FROM)) : survey());
