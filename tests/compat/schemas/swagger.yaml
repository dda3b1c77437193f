swagger: '2.0'
definitions:
  Seed: {type: object, required: [grams], properties: {grams: {type: integer}}}
