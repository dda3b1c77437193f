openapi: 3.1.0
paths:
  /dogs:
    post:
      operationId: bookDog
      parameters: [{name: nights, in: query, required: true, schema: {type: integer}}]
      requestBody: {content: {application/json: {schema: {$ref: '#/components/schemas/Booking'}}}}
      responses:
        '200': {content: {application/json: {schema: {$ref: '#/components/schemas/Event'}}}}
components:
  schemas:
    Booking:
      type: object
      required: [id, dog, fee]
      properties:
        id: {type: integer, readOnly: true}
        dog: {$ref: '#/components/schemas/DogName'}
        fee: {$ref: vendor/money.json}
        size: {enum: [small, large]}
        note: {type: string, nullable: true}
        from: {type: integer}
        until: {type: integer, minimum: {$data: 1/from}}
    DogName: {type: string, minLength: 1}
    Level: {enum: [0, 4], x-enum-varnames: [Calm, Wild]}
    Coat: {anyOf: [{enum: [short, long]}, {type: string}]}
    Event: {oneOf: [$ref: '#/components/schemas/Fed', $ref: '#/components/schemas/Walked']}
    Fed:
      type: object
      required: [kind, at]
      properties: {kind: {const: fed}, at: {type: integer}, level: {$ref: '#/components/schemas/Level'}}
    Walked:
      type: object
      required: [kind, at]
      properties: {kind: {const: walked}, at: {type: integer}, coat: {$ref: '#/components/schemas/Coat'}}
    Unused: {type: strng}
