export const enum Exit {
  Valid = 0,
  Invalid = 1,
  /** A stream failed, or the command was misused or interrupted. */
  Failed = 2,
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** A signal that Ctrl-C aborts. If tidying up takes too long the process exits anyway, which removes partial files too. */
export function interruption(reason: unknown, patience = 3000): AbortSignal {
  const controller = new AbortController();
  const exit = (): never => process.exit(Exit.Failed);
  for (const name of SIGNALS) {
    process.on(name, () => {
      if (controller.signal.aborted) exit();
      setTimeout(exit, patience);
      controller.abort(reason);
    });
  }
  return controller.signal;
}
