import { isUtf8 } from 'node:buffer';
import { existsSync, readFileSync } from 'node:fs';
import { extname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { accelerate } from '../../engines/tape/engine.js';
import { withoutSecrets } from '../../node/secrets.js';
import { codeOf, reasonOf, UsageError } from '../../node/usage-error.js';
import { isSchema, nodeOf } from '../../schema/builders/params.js';
import { type Node, UNKNOWN } from '../../schema/node.js';
import { isUrl, nameOf } from '../inputs/names.js';
import { asJavaScript } from './inferred-module.js';
import type { Fetching, LoadedSchema, SchemaName } from './types.js';

const MODULE = /^\.[mc]?[jt]s$/i;

export class UnloadableSchema extends UsageError {}

function explainImport(file: string, error: unknown): string {
  const code = codeOf(error) ?? '';
  if (code === 'ERR_UNKNOWN_FILE_EXTENSION' && /ts$/i.test(file)) {
    return `Node ${process.versions.node} cannot load TypeScript. Use Node 22.18 or later, or compile the file to .mjs`;
  }
  if (/MODULE_NOT_FOUND/.test(code))
    return `${reasonOf(error).split('\n')[0]}. Install what the schema imports in its own project`;
  return error instanceof Error ? `${error.name}: ${error.message}` : String(error);
}

async function importOf(path: string, text: string): Promise<Record<string, unknown>> {
  try {
    return await import(pathToFileURL(path).href);
  } catch (error) {
    const isUnread = error instanceof SyntaxError || codeOf(error) === 'ERR_UNKNOWN_FILE_EXTENSION';
    const plain = isUnread && asJavaScript(text, path);
    if (!plain) throw error;
    return import(plain).catch((second) => Promise.reject(second instanceof SyntaxError ? error : second));
  }
}

async function loadModule(file: string, name: string | undefined): Promise<LoadedSchema> {
  const source = readFileSync(file);
  if (source[0] >= 0xfe || source.subarray(0, 2).includes(0))
    throw new Error('Node cannot load a module that is saved as UTF-16. Save it as UTF-8');
  if (!isUtf8(source)) throw new Error('It is not UTF-8, so Node would misread its text. Save it as UTF-8');
  const text = source.toString().replace(/^\ufeff|\r/g, '');
  const exported = await importOf(resolve(file), text).catch((error) => {
    throw new Error(explainImport(file, error));
  });
  accelerate();
  // What a CommonJS module exports stands under `default`.
  const all: Record<string, unknown> = {
    ...(isSchema(exported.default) ? undefined : Object(exported.default)),
    ...exported,
  };
  const schema = all[name ?? 'default'];
  if (isSchema(schema)) return { node: nodeOf(schema), files: [file], source: { file, name, text } };
  const others = Object.keys(all).filter((other) => isSchema(all[other]));
  const what = name === undefined ? 'default export' : `export ${name}`;
  const problem = schema === undefined ? `It has no ${what}` : `Its ${what} is not a Standard Schema`;
  const advice =
    others.length > 0
      ? `Name one of its schemas (${others.join(', ')}), as in ${file}#${others[0]}`
      : 'A JSON Schema belongs in a .json file';
  throw new Error(`${problem}. ${advice}`);
}

/** Without a name, the schema that all JSON passes. */
export async function loadSchema(name: SchemaName | undefined, fetching: Fetching = {}): Promise<LoadedSchema> {
  if (!name) return { node: UNKNOWN, files: [], source: undefined };
  const { specifier } = name;
  const [, file, fragment] = (!existsSync(specifier) && /^(.+)#(.*)$/s.exec(specifier)) || [
    specifier,
    specifier,
    undefined,
  ];
  try {
    if (isUrl(file) && MODULE.test(extname(new URL(file).pathname)))
      throw new Error('A module is run, and so must be a file');
    if (!isUrl(file) && MODULE.test(extname(file))) return await loadModule(file, fragment);
    const { loadJsonSchema } = await import('./json-schema-file.js');
    return await loadJsonSchema(file, fragment, name, fetching);
  } catch (cause) {
    throw new UnloadableSchema(`Cannot load the schema ${nameOf(specifier)}: ${withoutSecrets(reasonOf(cause))}`, {
      cause,
    });
  }
}

/** For another thread. It throws if a module is no longer what the first thread loaded. */
export async function reloadSchema(source: LoadedSchema['source']): Promise<Node> {
  if (!source) return UNKNOWN;
  if ('documents' in source) return (await import('./json-schema-file.js')).describe(source, false).node;
  const { node, source: now } = await loadModule(source.file, source.name);
  if (now && 'text' in now && now.text !== source.text) throw new Error(`${source.file} has changed`);
  return node;
}
