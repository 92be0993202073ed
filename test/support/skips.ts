const skipped = new Map<string, number>();

/** For what this machine should have. Under CI it fails; elsewhere the run ends by saying so. */
export function skipForLackOf(test: Mocha.Context, what: string): never {
  if (process.env.CI) throw new Error(`Under CI this needs ${what}.`);
  return skipOnThisDriver(test, what);
}

/** For what only newer drivers and layers than Debian stable's have. */
export function skipOnThisDriver(test: Mocha.Context, what: string): never {
  if (process.env.CURRENT_VULKAN && !process.env.GPU_RUN)
    throw new Error(`The current lavapipe and layer should have ${what}.`);
  skipped.set(what, (skipped.get(what) ?? 0) + 1);
  return test.skip();
}

export function reportSkips() {
  for (const [what, count] of skipped)
    console.log(`\n  *** SKIPPED ${count} tests, which need ${what}. ***`);
}
