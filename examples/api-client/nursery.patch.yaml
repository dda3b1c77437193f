components:
  schemas:
    Plant:
      properties:
        id: {type: integer}
