apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
spec:
  group: pots.example
  names: {kind: Kiln, plural: kilns}
  versions:
    - name: v1
      schema:
        openAPIV3Schema:
          type: object
          properties: {heat: {x-kubernetes-int-or-string: true}}
