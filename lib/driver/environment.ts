/** The variables with which a shell or CI job steers a program that it does not edit. */
import { existsSync } from 'node:fs';
import { delimiter } from 'node:path';
import { invalid } from '../base/errors.js';
import { realProcess } from '../base/host.js';
import { refuseName } from '../base/names.js';
import { show } from '../base/text.js';

export const DRIVER_NAMES = ['auto', 'system', 'swiftshader'];

function readDriver(text: string, name: string): unknown {
  if (/[/\\.]/.test(text)) return { library: text };
  if (!DRIVER_NAMES.includes(text.toLowerCase()))
    refuseName(text, name, 'a driver or a path', DRIVER_NAMES);
  return text.toLowerCase();
}

function readSwitch(text: string, name: string): boolean {
  if (/^(1|true|on|yes)$/i.test(text)) return true;
  if (/^(0|false|off|no)$/i.test(text)) return false;
  invalid(name, `is ${show(text)}. Set it to 1 or 0.`);
}

const READERS = {
  driver: readDriver,
  // A longer number is a model, such as 4090.
  device: (text: string) => (/^\d\d?$/.test(text) ? Number(text) : text),
  hazards: readSwitch,
  layer: readSwitch,
};
type Option = keyof typeof READERS;

const variableOf = (option: Option): string => `VULKAN_EVENTS_${option.toUpperCase()}`;
// `set NAME=1 && node` in cmd.exe keeps the space.
const textOf = (option: Option): string => process.env[variableOf(option)]?.trim() ?? '';

/** An option's value, or what its variable says if it was left out. An empty variable is unset. */
export function orFromEnvironment(option: Option, given: unknown): unknown {
  if (given !== undefined) return given;
  const text = textOf(option);
  return text === '' ? undefined : READERS[option](text, variableOf(option));
}

/** A sentence for an error that the variables of these options may have caused, or nothing. */
export function showVariables(...options: Option[]): string {
  const set = options.filter((option) => textOf(option) !== '');
  const list = set.map((option) => `${variableOf(option)} is ${show(textOf(option))}`);
  return set.length === 0 ? '' : ` In the environment, ${list.join(' and ')}.`;
}

/** The one that the loader obeys. */
function driverFilesVariable(): string | undefined {
  return ['VK_DRIVER_FILES', 'VK_ICD_FILENAMES'].find((name) => realProcess.env[name]);
}

/** The loader passes over a missing file in silence. A sentence that names them, or nothing. */
export function showMissingDriverFiles(): string {
  const name = driverFilesVariable();
  if (name === undefined) return '';
  const missing = (realProcess.env[name] ?? '')
    .split(delimiter)
    .filter((path) => path !== '' && !existsSync(path))
    .map((path) => JSON.stringify(path));
  if (missing.length === 0) return '';
  return ` ${name} names ${missing.join(' and ')}, which ${missing.length > 1 ? 'do' : 'does'} not exist.`;
}

const warned = new Set<string>();

/** A test that was meant for hardware must not pass on the CPU unnoticed. */
export function warnOfDriverFiles(chosenName: string, hasSystemDevice: boolean): void {
  const name = driverFilesVariable();
  const missing = showMissingDriverFiles();
  if (name === undefined || (hasSystemDevice && missing === '')) return;
  const message =
    `Running on ${chosenName}.${missing || ` The drivers that ${name} names gave no device.`} ` +
    'Correct the variable, or set VULKAN_EVENTS_DRIVER=system to fail instead of falling back.';
  if (!warned.has(message)) process.emitWarning(message, { code: 'DRIVER_FILES_UNUSED' });
  warned.add(message);
}
