// A copy of a trace for people to read. The trace itself stays as it is, since programs and stored tokens depend on it.

import { basename } from 'node:path';
import type { ComponentNode } from '../../react/component-tree';
import { sitesOf, startOf } from '../../report/diagnosis/witnesses';
import type { ReadableRun } from '../../report/race';
import type { Render, Trace } from '../../trace/types';
import type { Run } from '../run';
import type { WriteLog } from './write-log';

/** Asking V8 for the file of each component is slow, and a list of this few names needs no shortening. */
const FEW_COMPONENTS = 4;

/** The renders of a library's components become one render "inside" the nearest component of the app. */
function foldRenders({ renders, commits }: Trace, nodes: Map<Render, ComponentNode>, host: Run['host']): Render[] {
  if (new Set(renders.map(({ component }) => component)).size <= FEW_COMPONENTS) return renders;
  const codes = [...new Set([...nodes.values()].map(({ code }) => code))];
  const files = host.services.filesOfFunctions(codes);
  const ofLibraries = new Set(codes.filter((_, index) => /[\\/]node_modules[\\/]/.test(files[index] ?? '')));
  const shown = new Set<string>();
  let commit = 0;
  return renders.flatMap((render) => {
    while ((commits[commit]?.order ?? render.order) < render.order) commit++;
    const own = nodes.get(render);
    let node = own;
    while (node && ofLibraries.has(node.code)) node = node.parent;
    const isNew = !shown.has(`${commit} ${node?.name}`);
    shown.add(`${commit} ${node?.name}`);
    if (node === own) return render;
    return isNew ? { ...render, component: node ? `inside ${node.name}` : 'a library', changedProps: [] } : [];
  });
}

export function readableRun({ recorder, host }: Run, log: WriteLog): ReadableRun {
  const { texts, tree, causes } = log;
  const { trace, remarks, fields } = recorder;
  const named = causes.unnamedTimers.map(({ label, move, line }) => {
    const place = line();
    return {
      label,
      move,
      name: label.replace('anonymous', () => (place ? `${basename(place.file)}:${place.line}` : 'library')),
    };
  });
  const byMove = new Map(named.map(({ move, name }) => [move, name]));
  const byLabel = new Map(named.map(({ label, name }) => [label, name]));
  const moves = trace.moves.map((move, index) => {
    const name = byLabel.has(move.label) && (byMove.get(index) ?? byLabel.get(move.label));
    return name ? { ...move, label: name } : move;
  });
  // A tree that is not on the page, such as the test renderer's, has only the text that the trace recorded.
  const commits = trace.commits.map((commit, index) => ({ ...commit, text: texts[index] || commit.text }));
  return {
    trace: { ...trace, moves, commits, fields, renders: foldRenders(trace, tree.ofRender, host) },
    remarks,
    linesOf(move) {
      const cause = causes.all.find((it) => it.move === move && it.line);
      const sites = cause ? sitesOf(['write', log.firstWriteOf(cause)], startOf(cause)) : [];
      return sites[0] && { sites, codeFrame: host.services.codeFrameAt(sites[0]) };
    },
    rename: (text) => [...byLabel].reduce((renamed, [label, name]) => renamed.replaceAll(label, () => name), text),
  };
}
