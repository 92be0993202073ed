import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { ROOT } from '../../scripts/setup/tools.js';

/** Runs a program to its end. One that hangs is killed, and shows as the signal SIGKILL. */
export function spawnToEnd(command: string, args: string[], options: SpawnSyncOptions = {}) {
  const { status, signal, stdout, stderr } = spawnSync(command, args, {
    cwd: ROOT,
    timeout: 60_000,
    killSignal: 'SIGKILL',
    ...options,
    encoding: 'utf8',
  });
  return { ending: signal ?? status, stdout: stdout.trim(), stderr };
}

/** For a machine whose loader finds no driver. */
export const NO_SYSTEM_DRIVER = {
  ...process.env,
  VK_DRIVER_FILES: '/none.json',
  VK_ICD_FILENAMES: '/none.json',
};
