export function createReader({ format, validate }) {
  if (format === 'array') {
    return (input, deliver) => {
      for (const item of JSON.parse(input.text())) validate(item, deliver);
    };
  }
  return (input, deliver) => {
    for (const line of input.text().split('\n')) if (line) validate(JSON.parse(line), deliver);
  };
}
