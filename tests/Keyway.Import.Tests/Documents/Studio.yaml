# Operations with several media types, streams, headers and files.
openapi: 3.2.0
info: { title: Studio, version: "1" }
paths:
  /talks:
    post:
      operationId: talks/start
      requestBody:
        required: true
        content:
          application/json: { schema: { properties: { topic: { type: string }, stream: { type: boolean } } } }
          multipart/form-data: { schema: { properties: { topic: { type: string }, slides: { type: string, contentEncoding: binary } } } }
      responses:
        "200":
          description: The talk
          content:
            application/json: { schema: { $ref: "#/components/schemas/Talk" } }
            text/json: { schema: { $ref: "#/components/schemas/Talk" } }
            text/plain: { schema: { $ref: "#/components/schemas/Talk" } }
            text/event-stream: { schema: { $ref: "#/components/schemas/Word" } }
        "400": { description: Refused, content: { application/json: { schema: { $ref: "#/components/schemas/Word" } } } }
    get:
      operationId: talks/list
      parameters:
        - { name: path, in: query, allowReserved: true, schema: { type: string } }
        - { name: plain, in: query, schema: { type: string } }
      responses:
        "200":
          description: The talks
          headers:
            X-Total: { required: true, schema: { type: integer } }
            X-Rooms: { schema: { type: array, items: { type: integer } } }
            Last-Modified: { $ref: "#/components/headers/Modified" }
            Content-Type: { schema: { type: string } }
          content:
            application/json: { schema: { type: array, items: { $ref: "#/components/schemas/Talk" } } }
            application/jsonl: { itemSchema: { $ref: "#/components/schemas/Talk" } }
            text/csv: {}
            application/pdf: {}
  /talks/{id}:
    parameters: [{ name: id, in: path, required: true, allowReserved: true, schema: { type: string } }]
    patch:
      operationId: talks/change
      requestBody:
        required: true
        content:
          application/json: { schema: { properties: { title: { type: string } } } }
          application/merge-patch+json: { schema: { $ref: "#/components/schemas/Talk" } }
          application/json-patch+json: { schema: { type: object } }
      responses:
        "202": { description: Soon, headers: { Location: { schema: { type: string } } } }
    put:
      operationId: talks/store
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema: { properties: { link: { type: string } } }
            encoding: { link: { allowReserved: true } }
      responses:
        "200":
          description: Replaced
          content: { application/json: { schema: { $ref: "#/components/schemas/Talk" } }, text/csv: {} }
        "201": { description: New, headers: { Location: { required: true, schema: { type: string } } } }
  /recording:
    put:
      operationId: media/swap
      requestBody: { required: true, content: { video/mp4: {}, video/webm: {} } }
      responses: { "200": { description: The former one, content: { video/mp4: {} } } }
    head:
      operationId: media/probe
      responses: { "200": { description: There, headers: { X-Seconds: { schema: { type: number } } } } }
  /captions:
    get:
      operationId: media/captions
      responses:
        "200":
          description: Captions
          content:
            text/event-stream:
              itemSchema:
                required: [data]
                properties: { data: { type: string } }
                oneOf:
                  - properties:
                      event: { const: word }
                      data: { contentMediaType: application/json, contentSchema: { $ref: "#/components/schemas/Word" } }
                  - properties: { data: { const: "[DONE]" } }
  /log:
    get:
      operationId: media/log
      responses: { "200": { description: Lines, content: { text/event-stream: {} } } }
components:
  headers:
    Modified: { schema: { type: string, format: date-time } }
  schemas:
    Talk: { properties: { title: { type: string }, room: { type: [string, "null"] }, live: { $ref: "#/components/schemas/Stream" } } }
    Stream: { properties: { url: { type: string } } }
    Word: { required: [text], properties: { text: { type: string } } }
