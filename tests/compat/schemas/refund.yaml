type: object
properties:
  amount: { $ref: "https://example.com/money.json" }
required: [amount]
