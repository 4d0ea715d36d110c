// Loads the standalone build with the bytecode of an earlier run, since compiling is most of the time on a small file.
// Node's own compile cache needs version 22, and holds only what is compiled before a module runs.

// An `import` of a built-in module would evaluate all of its lazy members.
const fs = process.getBuiltinModule('node:fs');
const { createRequire } = process.getBuiltinModule('node:module');
const { dirname, join } = process.getBuiltinModule('node:path');
const { Script } = process.getBuiltinModule('node:vm');

const requireHere = createRequire(import.meta.url);
const FOLDER = dirname(requireHere.resolve('../standalone/program.cjs'));
// Inside the package, so that only those who can change the code can change its bytecode.
const CACHE = join(FOLDER, '.cache');
const usesCache = !process.env.NODE_DISABLE_COMPILE_CACHE && !process.versions.bun && !process.versions.deno;

const loaded = new Map<string, { exports: unknown }>();
/** By the path of the bytecode that is missing. */
const uncached = new Map<string, InstanceType<typeof Script>>();

function bytecodeAt(path: string): Buffer | undefined {
  try {
    return fs.readFileSync(path);
  } catch {
    return undefined;
  }
}

function compile(filename: string, name: string): (...parameters: unknown[]) => void {
  const source = `(function(exports,require,module,__filename,__dirname){${fs.readFileSync(filename, 'utf8')}\n})`;
  // V8 refuses the bytecode of another version or other flags, but knows the source only by its length.
  const path = join(CACHE, `${name}-${fs.statSync(filename).mtimeMs}-${process.version}-${process.arch}`);
  const cachedData = usesCache ? bytecodeAt(path) : undefined;
  const script = new Script(source, { filename, cachedData });
  if (usesCache && (!cachedData || script.cachedDataRejected)) uncached.set(path, script);
  return script.runInThisContext();
}

/** `require` for the files of the standalone build, which name each other as `./name.cjs`. */
export function load(specifier: string): unknown {
  if (!specifier.startsWith('./')) return requireHere(specifier);
  let module = loaded.get(specifier);
  if (!module) {
    module = { exports: {} };
    loaded.set(specifier, module);
    const filename = join(FOLDER, specifier);
    compile(filename, specifier)(module.exports, load, module, filename, FOLDER);
  }
  return module.exports;
}

/** V8 trusts bytecode, so a file gets its name only once all of it is on the disk. */
function store(path: string, script: InstanceType<typeof Script>): void {
  const partial = `${path}.${process.pid}`;
  const fd = fs.openSync(partial, 'wx', 0o644);
  try {
    fs.writeFileSync(fd, script.createCachedData());
    fs.fsyncSync(fd);
    fs.renameSync(partial, path);
  } finally {
    fs.closeSync(fd);
    fs.rmSync(partial, { force: true });
  }
}

/** Keeps all that has been compiled until now, for the files that had no bytecode. */
export function keepBytecode(): void {
  try {
    if (uncached.size > 0) fs.mkdirSync(CACHE, { recursive: true, mode: 0o755 });
    for (const [path, script] of uncached) store(path, script);
  } catch {
    // Where the package cannot be written to, each run compiles anew.
  }
  uncached.clear();
}
