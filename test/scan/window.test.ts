// A window's buffer goes on to the next stream.
import { expect, test, vi } from 'vitest';
import { v } from '../../src/index.js';
import { Window } from '../../src/scan/window.js';

function holding(text) {
  const window = new Window(1024);
  window.append(Buffer.from(text));
  return window;
}

test('a released buffer goes to one window, with nothing of its earlier input', () => {
  const first = holding('a secret that is longer than what follows it');
  first.at = first.end;
  first.append(Buffer.from('short'));
  const { buffer } = first.bytes;
  first.release();
  first.release();
  const [second, third] = [holding('[]'), holding('{}')];
  expect(second.bytes.buffer).toBe(buffer);
  expect(third.bytes.buffer).not.toBe(buffer);
  expect(Buffer.from(buffer).toString().replaceAll('\0', '')).toBe('[]');
});

test('only a stream that has come to its end gives up its buffer', async () => {
  const release = vi.spyOn(Window.prototype, 'release');
  await v.stream('[1,2]', { maxItems: 1 }).toArray();
  await expect(v.stream('[1,').toArray()).rejects.toThrow('truncated');
  expect(release).not.toHaveBeenCalled();
  await v.stream('[1,2]').toArray();
  expect(release).toHaveBeenCalledOnce();
  release.mockRestore();
});

test('what a stream has reported outlasts its buffer', async () => {
  const result = v.streamLines(v.number(), '"one"\n2\n', { onError: 'collect' });
  await result.drain();
  await v.streamLines('"two"\n\n\n3\n').drain();
  expect(result.errors).toMatchObject([{ text: '"one"', rawValue: 'one' }]);
  expect(result.position).toMatchObject({ index: 1, line: 2, offset: 6 });
});
