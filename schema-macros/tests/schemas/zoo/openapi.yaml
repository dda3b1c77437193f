openapi: 3.0.3
info: {title: Zoo, version: "1"}
paths: {}
components:
  schemas:
    Pet: {$ref: pet.yaml}
    Cat: {$ref: cat.yaml}
    Dog:
      allOf:
        - $ref: "#/components/schemas/Pet"
        - properties:
            weight: {type: number, minimum: 0, exclusiveMinimum: true}
