// A recording holds the credentials of whoever made it. They are replaced as the file is read, so that no page, report
// or script can show one. Each is replaced by the same text everywhere, so the app can still send back what it was given.

export interface HarField {
  name: string;
  value: string;
}

const SECRET_HEADER = /^(proxy-)?authorization$|(api-?key|token|secret|session(-?id)?)$/i;
const SECRET_FIELD =
  /pass(word|wd|phrase)|^(pass|pwd|pin|jwt|token|authorization|cookie)$|(secret|api[_-]?key|session[_-]?id|(access|refresh|id|auth|session|csrf|xsrf)[_-]?token)$/i;
/** A shorter text, such as the cookie `theme=dark`, may stand elsewhere by chance. It is replaced only under a secret name. */
const MIN_LENGTH_ANYWHERE = 6;
/** An app may read the first two parts of a JSON web token, and they are of no use without the signature. */
const READABLE_PART = /^eyJ[\w-]+\.[\w-]+\./;
/** What an app may look for in a cookie, and what opens no account. */
const PLAIN_VALUE = /^(true|false|null|undefined|\d?)$/;
const MAX_DEPTH = 100;

export function parseJsonText(text: string): unknown {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    return undefined;
  }
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** A copy of a JSON value, with each text replaced by what `change` gives for it and for the name of its field. */
function mapTexts(value: unknown, change: (text: string, name: string) => string, name = '', depth = 0): unknown {
  if (typeof value === 'string') return change(value, name);
  if (typeof value !== 'object' || value === null) return value;
  if (depth > MAX_DEPTH) return null;
  if (Array.isArray(value)) return value.map((item) => mapTexts(item, change, name, depth + 1));
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, mapTexts(item, change, key, depth + 1)]));
}

export class Credentials {
  private readonly replacements = new Map<string, string>();
  /** The credentials that are replaced anywhere, by their first characters, the longest first. */
  private readonly byStart = new Map<string, string[]>();

  noteHeaders(headers: readonly HarField[]): void {
    for (const { name, value } of headers) {
      const cookies = /^cookie$/i.test(name) ? value.split(';') : /^set-cookie$/i.test(name) ? value.split('\n') : [];
      for (const cookie of cookies) this.note(/=\s*"?([^;"]*)/.exec(cookie)?.[1]?.trim() ?? '');
      if (!SECRET_HEADER.test(name)) continue;
      const [, scheme, credential = ''] = /^(?:(\S+)\s+)?(.*)$/s.exec(value.trim()) ?? [];
      this.note(credential);
      if (/^basic$/i.test(scheme ?? '')) this.note(Buffer.from(credential, 'base64').toString().replace(/^.*?:/, ''));
    }
  }

  noteFields(fields: Iterable<HarField>): void {
    for (const { name, value } of fields) if (SECRET_FIELD.test(name)) this.note(value);
  }

  /** Notes the secret fields of a body or a query, be it JSON, a form or a form in several parts. */
  noteText(text: string): void {
    const json = parseJsonText(text);
    const noteField = (value: string, name: string): string => {
      this.noteFields([{ name, value }]);
      return value;
    };
    if (json !== undefined) return void mapTexts(json, noteField);
    for (const [, name = '', value = ''] of text.matchAll(/name="([^"]{1,100})"\r?\n\r?\n(.*)/g))
      noteField(value, name);
    if (!/\s/.test(text)) for (const [name, value] of new URLSearchParams(text)) noteField(value, name);
  }

  /** The text without any credential. JSON stays JSON, and stays as it was written if it has none. */
  redact(text: string): string {
    const json = parseJsonText(text);
    if (typeof json !== 'object') return this.redactPlain(text);
    let isChanged = false;
    const copy = mapTexts(json, (value, name) => {
      const changed = (SECRET_FIELD.test(name) && this.replacements.get(value)) || this.redactPlain(value);
      isChanged ||= changed !== value;
      return changed;
    });
    return isChanged ? JSON.stringify(copy) : text;
  }

  redactHeader(name: string, value: string): string {
    const replace = (credential: string): string => this.replacements.get(credential) ?? credential;
    return this.redactPlain(SECRET_HEADER.test(name) ? value.replace(/\S+$/, replace) : value);
  }

  /** A line of `Set-Cookie`, with another value. */
  redactCookie(line: string): string {
    return line.replace(/(?<==\s*"?)[^;"\s][^;"]*/, (value) => this.replacements.get(value.trim()) ?? value);
  }

  private note(secret: string): void {
    if (PLAIN_VALUE.test(secret) || this.replacements.has(secret)) return;
    const replacement = `${READABLE_PART.exec(secret)?.[0] ?? ''}redacted${this.replacements.size + 1}`;
    for (const spelling of new Set([secret, decoded(secret), new URLSearchParams({ s: secret }).toString().slice(2)])) {
      this.replacements.set(spelling, replacement);
      if (spelling.length < MIN_LENGTH_ANYWHERE) continue;
      const start = spelling.slice(0, MIN_LENGTH_ANYWHERE);
      const others = this.byStart.get(start) ?? [];
      this.byStart.set(
        start,
        [...others, spelling].sort((a, b) => b.length - a.length),
      );
    }
  }

  private redactPlain(text: string): string {
    if (this.replacements.size === 0) return text;
    let result = '';
    let copied = 0;
    for (let at = 0; at <= text.length - MIN_LENGTH_ANYWHERE; at++) {
      const secret = this.byStart.get(text.slice(at, at + MIN_LENGTH_ANYWHERE))?.find((it) => text.startsWith(it, at));
      if (!secret) continue;
      result += text.slice(copied, at) + this.replacements.get(secret);
      copied = at + secret.length;
      at = copied - 1;
    }
    // A short value under a secret name, in a query or a form.
    return (result + text.slice(copied)).replace(/(?<=^|[?&])([\w.-]{1,60})=([^&#\s]+)/g, (field, name, value) =>
      SECRET_FIELD.test(name) && this.replacements.has(value) ? `${name}=${this.replacements.get(value)}` : field,
    );
  }
}
