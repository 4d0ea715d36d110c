import { withoutSecrets } from '../../node/secrets.js';
import { codeOf, reasonOf } from '../../node/usage-error.js';
import { StreamFailure } from '../../stream/errors.js';
import type { Failure } from '../types.js';
import { inCommandTerms } from './stored-issues.js';

export function failureOf(error: unknown): Failure {
  if (!(error instanceof StreamFailure))
    return { code: codeOf(error) ?? 'error', message: withoutSecrets(reasonOf(error)) };
  const { code, reason, line, offset, body } = error;
  return {
    code,
    message: inCommandTerms(reason),
    line,
    offset,
    ...(body !== undefined && { body: withoutSecrets(body) }),
  };
}
