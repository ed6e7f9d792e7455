// What `interleave upgrade` costs beside two plain runs. In a project: node <checkout>/bench/upgrade.mjs FROM TO [runner arguments]
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

const MAIN = fileURLToPath(new URL('../dist/harness/cli/main.js', import.meta.url));
const ROUNDS = Number(process.env.ROUNDS ?? 3);
const OF_UPGRADE = /^--(seed|scheduling)=/;
const HAS_CPU_TIME = existsSync('/proc/self/stat');

/** The CPU time of all children that have ended, where Linux tells it, and otherwise the clock. */
function seconds() {
  if (!HAS_CPU_TIME) return performance.now() / 1000;
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1).split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

function measure(args) {
  const start = seconds();
  const { status, stderr } = spawnSync(process.execPath, [MAIN, ...args], {
    env: { ...process.env, CI: 'true' },
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
  });
  if (status !== 0 && status !== 1) throw new Error(stderr.slice(-2000));
  return seconds() - start;
}

const [from, to, ...rest] = process.argv.slice(2);
if (!to) throw new Error('Give two targets, such as 17 18.');
const upgrade = ['upgrade', '--from', from, '--to', to, ...rest];
const cases = {
  'two plain runs': [
    'test',
    '--react',
    `${from},${to}`,
    '--coverage=false',
    ...rest.filter((arg) => !OF_UPGRADE.test(arg)),
  ],
  'upgrade --reruns 0': [...upgrade, '--reruns', '0'],
  upgrade,
};

// The first round fills the runner's cache, which the two commands do not share.
for (const args of Object.values(cases).slice(0, 2)) measure(args);
const rounds = Array.from({ length: ROUNDS }, () => Object.values(cases).map(measure));
const median = (index) => rounds.map((round) => round[index]).sort((a, b) => a - b)[ROUNDS >> 1];
Object.keys(cases).forEach((name, index) => {
  const ratio = (median(index) / median(0)).toFixed(2);
  console.log(`${name.padEnd(20)} ${median(index).toFixed(1)} s${HAS_CPU_TIME ? ' of CPU' : ''}  ×${ratio}`);
});
