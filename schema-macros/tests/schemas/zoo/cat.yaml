allOf:
  - $ref: pet.yaml
  - properties:
      lives: {type: integer}
    required: [lives]
