openapi: 3.0.3
paths:
  /beds/{id}:
    get:
      tags: [beds]
      responses:
        '200': {content: {application/json: {schema: {$ref: '#/components/schemas/Bed'}}}}
        '404': {content: {application/json: {schema: {type: object, properties: {why: {type: string}}}}}}
components:
  schemas:
    Label: {type: string, minLength: 1}
    Labels: {type: array, items: {$ref: '#/components/schemas/Label'}}
    Depth: {type: integer, maximum: 9}
    Hue: {anyOf: [{enum: [red]}, {type: string}]}
    Light: {type: string, enum: [sun, shade], default: shade}
    Bed:
      type: object
      additionalProperties: false
      properties:
        labels: {$ref: '#/components/schemas/Labels'}
        east: {enum: [wall, hedge]}
        west: {enum: [wall, hedge]}
        check: {type: integer, default: 3}
        note: {type: string, nullable: true}
    Delivery:
      type: object
      properties: {to: {type: string}, via: {type: string}}
      anyOf:
        - {not: {properties: {via: {enum: [courier]}}, required: [via]}}
        - {properties: {code: {type: string}}, required: [code]}
    Tool:
      type: object
      required: [sort]
      properties: {sort: {type: string}}
      discriminator: {propertyName: sort, mapping: {hoe: Hoe, saw: Saw}}
    Hoe: {allOf: [$ref: '#/components/schemas/Tool', properties: {width: {type: integer}}]}
    Saw: {allOf: [$ref: '#/components/schemas/Tool', properties: {teeth: {type: integer}}]}
    Order: {type: object, required: [verb], properties: {verb: {type: string}}}
    Sow: {allOf: [$ref: '#/components/schemas/Order', properties: {verb: {enum: [sow]}}]}
    Reap: {allOf: [$ref: '#/components/schemas/Order', properties: {verb: {enum: [reap]}}]}
