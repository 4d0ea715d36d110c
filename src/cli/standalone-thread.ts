import { load } from './standalone.js';

load('./thread.cjs');
