import { isFileInput } from '../../browser/input/file-chooser';
import { literal, targetOf } from '../code';
import type { StepLog } from '../driver/step-log';

/** Logs the files that the test's own library gives to an input as a `sim.upload`. Call it after a click has been logged. */
export function logOwnUpload(stepLog: StepLog, input: EventTarget, { type }: Event): void {
  if (!isFileInput(input)) return;
  const upload = (): { kind: string; args: string[] } => ({
    kind: 'upload',
    args: [literal(Array.from(input.files ?? []))],
  });
  const last = stepLog.steps.at(-1);
  // `fireEvent.change` comes with no click.
  if (type === 'change') stepLog.add({ ...upload(), target: targetOf(input), overtakes: false });
  if (type !== 'click' || last?.kind !== 'click') return;
  // `userEvent.upload` sends its events as a part of the click, which the upload then replaces.
  input.addEventListener('input', () => stepLog.steps.at(-1) === last && Object.assign(last, upload()), { once: true });
}
