import type { Diagnosis, DiagnosisKind, Evidence, RunOutcome, Witness } from './types';

const ADVICE: Record<DiagnosisKind, string> = {
  'after leaving': 'Ignore or abort the work once the component that started it has unmounted.',
  'stale reply': 'Ignore or abort the older request when a newer one starts.',
  'lost update':
    'Skip this write if the value has changed meanwhile, or build on the current one, as with setState((now) => …).',
  'double submit': 'Disable the control, or return early, while the first request is on its way.',
  crash: 'Check at this line that the state is still what it was when the work began.',
  stuck: 'Keep one busy flag for each request, and clear it on every path, also when the request is dropped.',
  tearing: 'Read the store with useSyncExternalStore, so that one render sees one value.',
  unknown: 'No write was seen to overwrite another. Look for a variable or a server that both marked rows use.',
};

interface Comparison {
  /** The evidence of the run in which the user waits for every reply. Without it, every witness is taken to do harm. */
  patient?: Evidence;
  outcome: RunOutcome;
}

/** Whether the run's end shows the mark of this witness, where the patient user's run does not. */
function leavesMark({ state, counted }: Witness, run: Evidence, patient: Evidence | undefined): boolean {
  if (!patient) return true;
  if (state !== undefined && run.endValues[state] === patient.endValues[state]) return false;
  return counted?.some((key) => run.counts[key] !== patient.counts[key]) ?? true;
}

/** The witness that makes this run a race. Undefined if it has none, so that a difference is only a suspicion. */
export function findWitness(evidence: Evidence, { patient, outcome }: Comparison): Witness | undefined {
  const harmful = evidence.witnesses.find((witness) => {
    if (witness.isEqual && !(patient && witness.state)) return false;
    if (witness.sameReply && outcome !== 'fails') return false;
    // An error or a request that was sent twice need not show on the page.
    const isOffPage = witness.kind === 'crash' || witness.kind === 'double submit';
    return (outcome !== 'same' || (isOffPage && patient)) && leavesMark(witness, evidence, patient);
  });
  return harmful ?? evidence.witnesses.find(({ isCertain }) => isCertain);
}

/** With no witness, the kind is `unknown` and no line is named. */
export function diagnosisOf(witness: Witness | undefined): Diagnosis {
  const { kind = 'unknown', sites = [], summary, codeFrame } = witness ?? {};
  return { kind, sites, advice: ADVICE[kind], summary, codeFrame };
}
