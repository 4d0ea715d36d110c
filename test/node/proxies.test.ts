import { expect, test } from 'vitest';
import { proxyFor } from '../../src/node/http/proxies.js';

test.each([
  ['10.0.0.0/8', ['10.0.0.0', '10.255.255.255:81'], ['11.0.0.0', '9.255.255.255', '10.example', '[::a00:1]']],
  ['a.example, 172.16.5.4/12', ['172.31.0.1', 'a.example'], ['172.32.0.1']],
  ['10.1.2.3 10.1.2.5/32', ['10.1.2.3', '10.1.2.5'], ['10.1.2.4', '10.1.2.30']],
  ['0.0.0.0/0', ['192.0.2.1'], ['[::1]', 'a.example']],
  ['10.0.0.0/33,10.0.0.0/,10.0.0.0/x,/8,0.1,.', [], ['10.0.0.0', '10.0.0.1', 'a.example']],
  ['FD00::/8,0:0::1', ['[fd12::7]', '[::1]:81'], ['[fe00::1]', '[::2]']],
  ['[::1],[::2]:81,[fd00::]/8', ['[::1]', '[::2]:81', '[fd00::1]'], ['[::2]']],
  ['A.example', ['a.example', 'b.a.example:81', 'a.example.'], ['ba.example', 'a.example.org', 'example']],
  ['.a.example,*.b.example,c.example.', ['a.example', 'x.a.example', 'x.b.example', 'c.example'], ['d.example']],
  ['a.example:80,10.0.0.1:81', ['a.example', '10.0.0.1:81'], ['a.example:81', '10.0.0.1']],
  [' * ', ['a.example', '[::1]'], []],
  ['', [], ['localhost']],
])('no_proxy=%s', (NO_PROXY, direct, proxied) => {
  const isDirect = (host) => !proxyFor(new URL(`http://${host}/`), { http_proxy: 'p:1', NO_PROXY });
  expect([...direct, ...proxied].filter(isDirect)).toEqual(direct);
});

test.each([
  ['http', { http_proxy: 'p:1', HTTP_PROXY: 'q:1', https_proxy: '[' }, 'http://p:1'],
  ['http', { HTTP_PROXY: 'https://q:1' }, 'https://q:1'],
  ['http', { http_proxy: '', HTTP_PROXY: 'q:1' }, undefined],
  ['http', { https_proxy: 'socks5h://p:1' }, undefined],
  ['https', { https_proxy: 'socks5h://p:1', http_proxy: 'socks4://q:1' }, 'socks5://p:1'],
  ['https', { http_proxy: 'p:1' }, 'http://p:1'],
  ['https', { http_proxy: 'socks5://p:1' }, undefined],
  ['https', { http_proxy: '[' }, undefined],
  ['https', { https_proxy: '[', no_proxy: 'a.example:443' }, undefined],
])('an %s: URL under %j goes through %s', (scheme, env, uri) => {
  expect(proxyFor(new URL(`${scheme}://a.example/`), env)?.uri).toBe(uri);
});

test.each(['socks4a://me:secret@p:1', 'ftp://me:secret@p', 'me:secret@['])('%s is refused by name', (HTTPS_PROXY) => {
  expect(() => proxyFor(new URL('https://a.example/'), { HTTPS_PROXY })).toThrow(
    /^(?!.*secret)The variable HTTPS_PROXY .* add a.example to no_proxy$/,
  );
});
