const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const number = (value) => (value < 10 ? value.toFixed(1) : Math.round(value).toLocaleString('en'));
const times = (ratio) => `${ratio < 2 ? ratio.toFixed(2) : ratio.toFixed(1)}×`;

export function speed(rows) {
  const workloads = [...new Set(rows.map((row) => row.workload))];
  const msOf = (player, workload) =>
    Math.min(...rows.filter((it) => it.player === player && it.workload === workload).map((it) => it.ms));
  const cell = (player, workload) =>
    `${number(msOf(player, workload))} ms (${times(msOf(player, workload) / msOf('react-interleave', workload))})`;
  const players = [...new Set(rows.map((row) => row.player))];
  return table(
    ['time of a run', ...workloads],
    players.map((player) => [player, ...workloads.map((it) => cell(player, it))]),
  );
}

export function search(rows) {
  const found = (side) => side.runs !== null;
  const pair = ({ ours, peer }, key, show = String) =>
    [ours, peer].map((side) => (found(side) ? show(side[key]) : '–')).join(' / ');
  const lines = rows.map((row) => [
    row.name.replaceAll('<', '‹'),
    row.depth ?? '',
    pair(row, 'runs'),
    pair(row, 'firstMs', number),
    found(row.ours) ? number(row.ours.ms) : '–',
    pair(row, 'length'),
    pair(row, 'outOfOrder'),
  ]);
  const both = rows.filter(({ depth, peer }) => depth && found(peer));
  const total = (side, key) => number(both.reduce((sum, row) => sum + row[side][key], 0));
  const head = ['race', 'depth', 'runs', 'ms to the failure', 'our ms with shrinking', 'length', 'pairs out of order'];
  return (
    `${table(head, lines)}\n\nOf the ${both.length} planted races that the peer finds, we find ${both.filter(({ ours }) => found(ours)).length}: ` +
    `in ${total('ours', 'firstMs')} ms, or ${total('ours', 'ms')} ms with shrinking, against its ${total('peer', 'ms')} ms.`
  );
}

export function scale(rows) {
  const growth = ({ small, large }, key, unit) =>
    `${number(small[key])} → ${number(large[key])} ${unit} (${times(large[key] / small[key])})`;
  const lines = rows
    .filter((row) => row.name)
    .map((row) => [
      `${number(row.size)} → ${number(row.size * 10)} ${row.name}`,
      growth(row, 'ms', 'ms'),
      row.small.mb === undefined ? '' : growth(row, 'mb', 'MB'),
    ]);
  const [early, late] = rows.find((row) => row.heaps).heaps.map((mb) => mb.toFixed(1));
  const { traces } = rows.find((row) => row.traces);
  return `${table(['ten times the work', 'time', 'heap held'], lines)}\n\nThe heap is ${early} MB after 1,000 runs of simulate, and ${late} MB after 10,000. With every core busy, ${traces === 1 ? 'all 1,000 reruns of one schedule gave the same trace' : `1,000 reruns of one schedule gave ${traces} different traces`}.`;
}

export function environment({ first, later }) {
  const line = (name, { peerMs, ownMs, addedMs, ratio }) => [
    name,
    `${peerMs} ms`,
    `${ownMs} ms (${times(ratio)})`,
    `${addedMs} ms`,
  ];
  const lines = [line('the first of a process', first), line('each later one', later)];
  return table(['CPU time of a test file', 'jest-environment-jsdom', 'react-interleave/jest', 'added'], lines);
}

export function busy(rows) {
  const runs = (list) => list.map((count) => count ?? '–').join(', ');
  const part = (set, title) =>
    table(
      [title, 'alone', 'in the busy app', 'the peer, in the busy app'],
      rows.filter((row) => row.set === set).map((row) => [row.name, runs(row.alone), runs(row.busy), runs(row.peer)]),
    );
  const sum = (key) => rows.reduce((total, row) => total + row[key], 0);
  return `${part('given', 'race')}\n\n${part('more', 'further race')}\n\nHeadlines that name noise: ${sum('noisy')}. Fixes that raise an alarm: ${sum('alarms')}.`;
}

export function diagnosis(rows) {
  const withLine = rows.filter(({ hasLine }) => hasLine);
  const count = (list, test) => list.filter(test).length;
  return `${table(
    ['race', 'kind', 'names the line first'],
    withLine.map(({ name, kind, namesLine }) => [name, kind, namesLine ? 'yes' : 'no']),
  )}

Of ${withLine.length} races with a guilty line, ${count(withLine, (row) => row.namesLine)} name it first. Of all ${rows.length}, ${count(rows, (row) => !row.isRightKind)} get a wrong kind.`;
}

export function shards({ runs, oneMs, twoMs, peerMs }) {
  const line = (name, ms) => [name, `${number(ms)} ms`, times(oneMs / ms)];
  return table(
    [`a search of ${number(runs)} runs`, 'time, with start-up', 'speed'],
    [line('one process', oneMs), line('two shards', twoMs), line('the peer', peerMs)],
  );
}
