$defs:
  money:
    type: object
    properties:
      cents: {type: integer, minimum: 0, maximum: 1000}
    required: [cents]
    additionalProperties: false
  currency:
    enum: [EUR, NOK]
