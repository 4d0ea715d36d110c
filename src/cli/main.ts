#!/usr/bin/env node
// The command is built twice. A schema's module may import jsonweir, and must then meet the copy that runs it, with its
// classes and its settings. Any other run takes the standalone build, which starts in half the time.
import { keepBytecode, load } from './standalone.js';

type Program = typeof import('./program.js');

const MAY_NAME_MODULE = /\.[mc]?[jt]s\b/i;
const words = process.argv.slice(2);

// Any other run would leave the bytecode without the functions that matter.
if (/^(validate|check)$/.test(words[0]) && !words.includes('--help') && !words.includes('-h'))
  process.on('exit', (code) => code < 2 && keepBytecode());

const { runCommand } = words.some((word) => MAY_NAME_MODULE.test(word))
  ? await import('./program.js')
  : (load('./program.cjs') as Program);
await runCommand();
