$defs:
  money:
    type: object
    properties:
      cents: { type: integer, minimum: 0 }
      currency: { $ref: "#/$defs/currency" }
    required: [cents, currency]
    additionalProperties: false
  currency:
    enum: [EUR, NOK]
