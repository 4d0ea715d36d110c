import * as arktype from 'arktype';

export function createValidator({ notations }) {
  const schema = notations.arktype(arktype);
  return (item, deliver) => {
    const result = schema(item);
    if (!(result instanceof arktype.ArkErrors)) deliver(result);
  };
}
