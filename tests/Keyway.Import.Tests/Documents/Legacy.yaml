swagger: "2.0"
info: { title: Legacy, version: "1" }
paths:
  /things/{id}:
    post:
      operationId: upload
      parameters:
        - { name: id, in: path, required: true, type: integer, format: int32 }
        - { name: tags, in: query, type: array, items: { type: string } }
        - { name: each, in: query, type: array, collectionFormat: multi, items: { type: string, enum: [a, b] } }
        - { name: photo, in: formData, type: file, required: true }
        - { name: sizes, in: formData, type: array, collectionFormat: pipes, items: { type: integer } }
      responses:
        200: { description: The thing, schema: { $ref: "#/definitions/Thing" } }
        404: { description: None }
    put:
      operationId: replace
      parameters:
        - { name: id, in: path, required: true, type: integer, format: int32 }
        - { name: thing, in: body, required: true, schema: { $ref: "#/definitions/Thing" } }
      responses: { 200: { description: Done } }
definitions:
  Thing:
    type: object
    required: [id, note]
    properties:
      id: { type: integer, readOnly: true }
      note: { type: string, x-nullable: true }
