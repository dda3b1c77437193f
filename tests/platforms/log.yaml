title: Log
type: object
properties:
  note: {type: string, maxLength: 40}
  code: {type: string, pattern: '^([a-z]+)-\1$'}
  at: {type: string, format: date-time}
  count: {type: integer, minimum: 4294967297}
  share: {type: number, multipleOf: 0.01}
  # More than a 32-bit `usize` holds.
  seen: {type: array, uniqueItems: true, maxItems: 4294967297}
  next: {$ref: '#'}
additionalProperties: false
