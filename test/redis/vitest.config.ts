import { defineConfig } from 'vitest/config';

// These tests start a redis-server of their own, and fail if there is none on the PATH.
export default defineConfig({ test: { include: ['test/redis/*.test.ts'], testTimeout: 90_000 } });
