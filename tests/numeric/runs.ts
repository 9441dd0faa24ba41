/** The same cases on every run, unless `NUMERIC_SEED` or `NUMERIC_RUNS` asks for others. */
export function runsOf(usual: number): { numRuns: number; seed: number } {
  const { NUMERIC_RUNS, NUMERIC_SEED } = process.env;
  return { numRuns: Number(NUMERIC_RUNS ?? usual), seed: Number(NUMERIC_SEED ?? 1) };
}
