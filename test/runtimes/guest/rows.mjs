// The data that the server sends and the scenarios expect. It spans many chunks in every runtime.
export const ROWS = Array.from({ length: 5000 }, (_, id) => ({ id, name: `Zoë 東京 😀 ${(id * 2654435761) % 1e9}` }));

export const toLines = (items) => items.map((item) => `${JSON.stringify(item)}\n`).join('');
