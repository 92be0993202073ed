/** `RUNS=100 npm test` makes every seeded test a hundred times longer; `SEED` picks other programs. */
export function seeded(usualRuns: number) {
  return {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Math.ceil(usualRuns * Number(process.env.RUNS ?? 1)),
  };
}

/** A long run prints what it met. */
export function report(usualRuns: number, tally: Map<string, number>) {
  if (process.env.RUNS)
    console.log(`\n${seeded(usualRuns).numRuns} programs:`, Object.fromEntries(tally));
}
