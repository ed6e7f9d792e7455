import { printable } from '../printable';
import type { Diagnosis, Site } from './types';

const ROLES: Record<Site['role'], string> = {
  write: 'The late write is at',
  request: 'The request was made at',
  timer: 'The timer was set at',
  'earlier write': 'The value that it replaced was written at',
  'busy flag': 'A flag that is still set was set at',
  throw: 'The error was thrown at',
};

export const placeOfSite = ({ file, line }: Site): string => `${file}:${line}`;

/** The kind and what happened, such as `Stale reply: the reply to search("a") replaced …`. */
export function summarise({ kind, summary, sites }: Diagnosis): string {
  if (kind === 'unknown')
    return `The kind of this race is unknown.${sites[0] ? ' This line belongs to one of the marked rows.' : ''}`;
  return `${kind.charAt(0).toUpperCase()}${kind.slice(1)}${summary ? `: ${summary}` : '.'}`;
}

/** The first site with its code frame, the other sites, and the remedy. */
export function diagnosisLines({ sites: [first, ...others], codeFrame, advice }: Diagnosis): string[] {
  const elsewhere = others.filter((site) => first && placeOfSite(site) !== placeOfSite(first));
  return [
    ...(first ? [placeOfSite(first)] : []),
    ...(codeFrame?.split('\n') ?? []),
    ...elsewhere.map((site) => `${ROLES[site.role]} ${placeOfSite(site)}.`),
    advice,
  ].map(printable);
}

/** A diagnosis as plain text that is safe to print on a terminal. */
export function formatDiagnosis(diagnosis: Diagnosis): string {
  return [printable(summarise(diagnosis)), '', ...diagnosisLines(diagnosis).map((line) => `  ${line}`)].join('\n');
}
