import { concludeTests } from '../dist/harness/cli/test-command.js';

/** Lets `play` add a summary for each Jest that it runs. Then prints them, ends with the count, and sets the exit code. */
export async function conclude(play) {
  const summaries = [];
  let exitCode;
  try {
    await play(summaries);
    exitCode = concludeTests(summaries, process.stdout);
  } catch (error) {
    console.error(error.message);
    summaries.push({ verdict: 'ERROR' });
    exitCode = error.exitCode ?? 2;
  }
  const sum = (count) => summaries.reduce((total, summary) => total + count(summary), 0);
  const passed = sum(({ counts }) => counts?.passed ?? 0);
  // A Jest that broke down without a failed test must not read as "0 failed".
  const failed = sum(({ counts, verdict }) => counts?.failed || (verdict === 'PASS' ? 0 : 1));
  console.log(`${passed} passed, ${failed} failed`);
  process.exitCode = exitCode || (passed === 0 ? 1 : 0);
}
