# Media types as OpenAPI 2.0 states them.
swagger: "2.0"
info: { title: Vault, version: "1" }
produces: [application/json, text/plain]
consumes: [application/json, text/plain]
paths:
  /archive:
    get:
      operationId: boxes/archive
      produces: [application/zip]
      responses: { 200: { description: The archive }, 404: { description: None } }
    delete:
      operationId: boxes/clear
      responses: { 200: { description: Done } }
    post:
      operationId: boxes/build
      produces: [application/json]
      parameters: [{ name: box, in: body, required: true, schema: { $ref: "#/definitions/Box" } }]
      responses: { 200: { description: Progress } }
    put:
      operationId: boxes/shake
      produces: [text/plain]
      responses: { 200: { description: Done } }
  /boxes:
    get:
      operationId: boxes/watch
      produces: [application/x-ndjson, application/jsonl]
      responses: { 200: { description: Changes, schema: { $ref: "#/definitions/Box" } } }
  /boxes/first:
    get:
      operationId: boxes/first
      responses:
        200: { description: A box, schema: { $ref: "#/definitions/Box" }, headers: { X-Left: { type: integer, format: int32 } } }
definitions:
  Box: { required: [size], properties: { size: { type: integer } } }
