#!/usr/bin/env node
const USAGE = `Usage: vulkan-events <command>

  doctor [--json]  List what Vulkan this machine has, and try each device
  build            Compile the addon for this machine`;

const line = process.argv.slice(2).join(' ');

if (line === 'doctor' || line === 'doctor --json') {
  const { runDoctor } = await import('../dist/cli/doctor.js');
  process.exitCode = runDoctor(line.endsWith('--json'));
} else if (line === 'build') {
  const [{ setUp }, { runScript, say }] = await Promise.all([
    import('../scripts/setup/index.js'),
    import('../scripts/setup/tools.js'),
  ]);
  runScript(setUp);
  say('ready');
} else if (line === '--help' || line === '-h') {
  console.log(USAGE);
} else {
  console.error(USAGE);
  process.exitCode = 2;
}
