// Images, each held back until a step lets it go, unless its query is `now`.
// `/30x20.png` has that size, and any other name is not found.
import { setTimeout as sleep } from 'node:timers/promises';
import { crc32, deflateSync } from 'node:zlib';

const MAX_POLLS = 200;

function chunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  const framed = Buffer.alloc(body.length + 8);
  framed.writeUInt32BE(data.length);
  body.copy(framed, 4);
  framed.writeUInt32BE(crc32(body), body.length + 4);
  return framed;
}

function greyPng(width, height) {
  const header = Buffer.from([0, 0, 0, 0, 0, 0, 0, 0, 8, 0, 0, 0, 0]);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  const pixels = deflateSync(Buffer.alloc((width + 1) * height));
  const signature = Buffer.from('89504e470d0a1a0a', 'hex');
  return Buffer.concat([signature, chunk('IHDR', header), chunk('IDAT', pixels), chunk('IEND', Buffer.alloc(0))]);
}

function answer({ url, response }) {
  const [, width, height] = /(\d+)x(\d+)\.png/.exec(url) ?? [];
  const body = width && greyPng(Number(width), Number(height));
  const headers = { 'content-type': 'image/png', ...(body && { 'cache-control': 'max-age=600' }) };
  return new Promise((sent) => response.writeHead(body ? 200 : 404, headers).end(body, sent));
}

export function imageRoutes() {
  let held = [];
  /** Does nothing if the page has no such request, as when it has given that one up. */
  async function image(path) {
    const find = () => held.find(({ url, response }) => url === path && !response.destroyed);
    for (let polls = 0; !held.some(({ url }) => url === path) && polls < MAX_POLLS; polls++) await sleep(1);
    const request = find();
    if (!request) return;
    held = held.filter((other) => other !== request);
    await answer(request);
  }
  return {
    serve: ({ url }, response) =>
      url.includes('.png?now') ? answer({ url, response }) : url.includes('.png') && held.push({ url, response }),
    steps: { image },
    reset() {
      for (const { response } of held.splice(0)) response.destroy();
    },
  };
}
