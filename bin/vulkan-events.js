#!/usr/bin/env node
import { readFileSync } from 'node:fs';

const USAGE = `Usage: vulkan-events <command>

  doctor [--json]  List what Vulkan this machine has, and try each device
  build            Compile the addon for this machine

  -h, --help       Show this text
  -v, --version    Show the version`;

/** @type {Record<string, string[]>} */
const FLAGS = { doctor: ['--json'], build: [] };

/**
 * @param {string | undefined} command
 * @param {string[]} flags
 */
function problemWith(command, flags) {
  if (command === undefined) return 'a command is needed';
  if (!Object.hasOwn(FLAGS, command))
    return `${JSON.stringify(command)} is not ${command.startsWith('-') ? 'an option' : 'a command'}`;
  const unknown = flags.find((flag) => !FLAGS[command].includes(flag));
  return unknown === undefined ? '' : `${JSON.stringify(unknown)} is not an option of ${command}`;
}

const args = process.argv.slice(2);
const command = args.find((each) => !each.startsWith('-')) ?? args.at(0);
const flags = args.filter((_, index) => index !== args.indexOf(command ?? ''));
const problem = problemWith(command, flags);

if (command === 'help' || args.includes('--help') || args.includes('-h')) {
  console.log(USAGE);
} else if (args.includes('--version') || args.includes('-v')) {
  const manifest = readFileSync(new URL('../package.json', import.meta.url), 'utf8');
  console.log(/"version": ?"(.*?)"/.exec(manifest)?.[1]);
} else if (problem) {
  console.error(`vulkan-events: ${problem}.\n\n${USAGE}`);
  process.exitCode = 2;
} else if (command === 'doctor') {
  const { runDoctor } = await import('../dist/cli/doctor.js');
  process.exitCode = runDoctor(flags.includes('--json'));
} else {
  const [{ setUp }, { runScript, say }] = await Promise.all([
    import('../scripts/setup/index.js'),
    import('../scripts/setup/tools.js'),
  ]);
  runScript(setUp);
  say('ready');
}
