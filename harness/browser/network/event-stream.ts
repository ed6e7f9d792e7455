// The format text/event-stream: https://html.spec.whatwg.org/multipage/server-sent-events.html

/** The optional fields of one event. */
export interface EventFields {
  event?: string;
  id?: string | number;
  /** How long the page waits before it connects again, in ms. */
  retry?: number;
}

const LINE_BREAK = /\r\n|\r|\n/;

export function formatEvent(data: string, { event, id, retry }: EventFields = {}): string {
  const given = Object.entries({ event, id, retry }).filter(([, value]) => value !== undefined);
  const fields = [...given, ...data.split(LINE_BREAK).map((line) => ['data', line])];
  return `${fields.map(([name, value]) => `${name}: ${String(value).split(LINE_BREAK)[0]}\n`).join('')}\n`;
}

/** The state that an `EventSource` keeps from one connection to the next. */
export interface StreamState {
  lastEventId: string;
  retryMs: number;
}

/** Returns a function that takes the chunks of one connection. */
export function readEvents(
  state: StreamState,
  emit: (type: string, data: string) => void,
): (chunk: Uint8Array) => void {
  const decoder = new TextDecoder();
  let [rest, type, id, afterReturn] = ['', '', state.lastEventId, false];
  let data: string[] = [];

  function take(line: string): void {
    const [, name, value = ''] = /^([^:]*):? ?(.*)$/s.exec(line) ?? [];
    if (name === 'event') type = value;
    else if (name === 'data') data.push(value);
    else if (name === 'id' && !value.includes('\0')) id = value;
    else if (name === 'retry' && /^\d+$/.test(value)) state.retryMs = Number(value);
    if (line !== '') return;
    state.lastEventId = id;
    if (data.length > 0) emit(type || 'message', data.join('\n'));
    [type, data] = ['', []];
  }

  return (chunk) => {
    const text = decoder.decode(chunk, { stream: true });
    // A chunk may end between the two characters of one line break.
    const lines = (rest + (afterReturn ? text.replace(/^\n/, '') : text)).split(LINE_BREAK);
    afterReturn = text.endsWith('\r');
    rest = lines.pop() as string;
    for (const line of lines) take(line);
  };
}
