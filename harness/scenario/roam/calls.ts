import type { CallRecord } from '../../trace/types';

const READING_SERVICE = /^(?:.*\.)?(get|list|find|search|load|fetch|read|query|check|suggest|lookup|validate)/i;

/** An address or a path without its query and without the segments that look like ids. */
export const shapeOf = (address: string): string =>
  address.replace(/\?[^#]*/, '').replace(/[^/#\s]*\d[^/\s]*|[\w-]{20,}/g, '*');

function graphQlOf({ args: [body] }: CallRecord): string | undefined {
  const { query } = Object(body) as { query?: unknown };
  return typeof query === 'string' && query.includes('{') ? query : undefined;
}

/** The same for the requests of one endpoint, such as `GET /posts/*`. */
export function endpointOf(call: CallRecord): string {
  const name = call.id.replace(/#\d+$/, '');
  const operation = call.method && graphQlOf(call)?.match(/(?:query|mutation)\s+(\w+)/)?.[1];
  return call.method ? [shapeOf(name), operation].filter(Boolean).join(' ') : name;
}

/** Whether a request probably changes something on the server. A service is judged by its name. */
export function changesTheServer(call: CallRecord): boolean {
  if (!call.method) return !READING_SERVICE.test(call.id);
  return /^\s*mutation\b/m.test(graphQlOf(call) ?? 'mutation') && !/^(GET|HEAD|OPTIONS)$/.test(call.method);
}
