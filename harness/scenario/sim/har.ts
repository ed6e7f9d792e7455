import { NO_BODY } from '../../browser/network/network';
import { type HarUse, MATCHES, type Match, Playback } from '../../browser/network/recording';
import type { RecordedCall } from '../../report/formats/har/har-file';
import { type Http, pathOf } from './http';
import { need, type StepContext } from './step-context';

export interface HarOptions {
  /** The least alike that a recorded request may be: `exact`, the same `path`, or a path of the same `shape`, which is the default. */
  match?: Match;
}

export interface HarSteps {
  /** Serves the replies of a HAR file. A handler of `sim.http` goes before it. The path is from the working directory. */
  har(file: string, options?: HarOptions): Readonly<HarUse>;
}

export const STAND_IN_NOTICE =
  'Some requests had no exact match in the recording, and got the reply of a similar one. Record those too for a truer run.';

function responseFor({ network }: Http, call: RecordedCall, askedUrl: string): Response {
  const { status, statusText, content, url } = call;
  const [recordedOrigin, origin] = [url, askedUrl].map((address) => new URL(address).origin) as [string, string];
  const headers = call.headers.map(([name, value]): [string, string] => {
    if (name === 'location' && value.startsWith(`${recordedOrigin}/`))
      return [name, origin + value.slice(recordedOrigin.length)];
    // The cookie was set for another host, at another time.
    const lasting = name === 'set-cookie' && !/=\s*(;|$)/.test(value.replace(/;.*/, ';'));
    return [name, lasting ? value.replace(/;\s*(domain=[^;]*|expires=[^;]*|secure)/gi, '') : value];
  });
  const body = NO_BODY.includes(status) ? null : (content as BodyInit);
  return new network.Response(body, { status, statusText, headers });
}

export function harSteps({ run }: StepContext, http: Http): HarSteps {
  return {
    har(file, options = {}) {
      need(typeof file === 'string', 'har', 'the path of a HAR file', file);
      const { match = 'shape', ...unknown } = Object(options) as HarOptions;
      const isValid = MATCHES.includes(match) && Object.keys(unknown).length === 0;
      need(isValid, 'har', "options such as { match: 'exact' }, 'path' or 'shape'", options);
      run.assertLive();
      const playback = new Playback(run.host.services.readHar(file), match);
      const use: HarUse = { inexact: 0, standIns: [], unmatched: [] };
      run.harUses.push(use);
      async function replay(request: Request): Promise<Response | undefined> {
        const { method, url } = request;
        const answer = playback.answer(
          { method, url, body: request.body ? await request.text() : '' },
          location.origin,
        );
        const name = `${method} ${pathOf(url)}`;
        if (!answer && !use.unmatched.includes(name)) use.unmatched.push(name);
        if (answer && answer.match !== 'exact') {
          use.inexact++;
          if (!use.standIns.includes(name)) use.standIns.push(name);
          run.notices.add(STAND_IN_NOTICE);
        }
        return answer && responseFor(http, answer.call, url);
      }
      http.followLast(() => [replay]);
      return use;
    },
  };
}
