// Plays the plans that its parent process sends, in several tabs of one Chromium. Its argument is the target.
import { fileURLToPath } from 'node:url';
import { bundle, TARGETS } from '../bundle.mjs';
import { launch, openTab } from '../player.mjs';

const TABS = 3;

const script = await bundle(fileURLToPath(new URL('./app.jsx', import.meta.url)), TARGETS[process.argv[2]]);
const browser = await launch();
const idle = [];
let busy = 0;
const queue = [];

async function work() {
  if (busy === TABS || queue.length === 0) return;
  const { id, plan } = queue.shift();
  busy++;
  const tab = idle.pop() ?? (await openTab(browser, script));
  await tab.playPlan(plan).then(
    (observations) => process.send({ id, observations }),
    (error) => process.send({ id, error: error.message }),
  );
  idle.push(tab);
  busy--;
  await work();
}

process.on('message', (job) => queue.push(job) && work());
process.on('disconnect', () => browser.close().finally(() => process.exit()));
process.send('ready');
