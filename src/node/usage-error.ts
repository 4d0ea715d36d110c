/** A mistake of the user's, whose message says all that there is to say. The command shows it without a stack. */
export class UsageError extends Error {}

const SYSTEM_ERRORS: Record<string, string> = {
  ENOENT: 'No such file or folder',
  EACCES: 'Permission denied',
  EISDIR: 'It is a folder, not a file',
  ENOSPC: 'The disk is full',
  EDQUOT: 'The disk quota is used up',
  EROFS: 'The file system is read-only',
};

export function codeOf(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** What went wrong, without the system call and the path that Node puts in its messages. */
export function reasonOf(error: unknown): string {
  const code = codeOf(error);
  return SYSTEM_ERRORS[code ?? ''] ?? (error instanceof Error ? error.message || (code ?? error.name) : String(error));
}
