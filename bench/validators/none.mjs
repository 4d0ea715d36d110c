export const createValidator = () => (item, deliver) => deliver(item);
