import { printable, printableMessage } from '../printable';
import type { PatientError, RoamFinding, RoamResult } from './types';

const count = (number: number, noun: string, plural = `${noun}s`): string =>
  `${number} ${number === 1 ? noun : plural}`;

export function summary({ findings, runs, reached }: RoamResult): string {
  const races = findings.filter(({ verdict }) => verdict === 'race').length;
  return (
    `Roamed in ${count(runs, 'run')}: ${count(races, 'race')}, ${count(findings.length - races, 'suspect')}.\n` +
    `Reached ${count(reached.addresses, 'address', 'addresses')}, ${count(reached.controls, 'control')} and ` +
    `${count(reached.writes, 'kind')} of write, and played ${count(reached.pairsPlayed, 'pair')} of inputs.`
  );
}

const suspectLines = ({ headline, steps, token }: RoamFinding): string =>
  `  ${printable(headline)}\n    Steps: ${printable(steps.join(', '))}\n    Replay: { replay: '${token}' }`;

const errorLines = ({ message, steps }: PatientError): string =>
  `  ${printable(message)}\n    Steps: ${printable(steps.join(', ') || 'none')}`;

/** Each race in full; then the suspects and the patient user's errors in short; then what was reached and what was not. */
export function formatRoam(result: RoamResult): string {
  const { findings, errors, notice } = result;
  const suspects = findings.filter(({ verdict }) => verdict === 'suspect');
  return [
    ...findings.filter(({ verdict }) => verdict === 'race').map(({ report }) => report.trimEnd()),
    suspects.length > 0 &&
      ['These end otherwise in haste, but no write was seen to do harm:', ...suspects.map(suspectLines)].join('\n'),
    errors.length > 0 &&
      ['These errors are no races, as the patient user meets them too:', ...errors.map(errorLines)].join('\n'),
    [summary(result), notice && printableMessage(notice)].filter(Boolean).join('\n'),
  ]
    .filter(Boolean)
    .join('\n\n');
}
