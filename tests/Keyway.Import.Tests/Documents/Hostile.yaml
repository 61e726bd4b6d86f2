# Names and text that would break generated code, or get out of it.
openapi: 3.0.3
info: { title: "*/ \"; <b>", description: "one\u2028class Injected {}\r\n#error here\u0085]]>&\u202e", version: "1" }
paths:
  /class/{event}/{a.b}:
    get:
      operationId: ToString
      tags: [Hostile]
      summary: "</summary>\n} class Injected {"
      deprecated: true
      parameters:
        - { name: event, in: path, required: true, schema: { type: string } }
        - { name: a.b, in: path, required: true, schema: { type: string } }
        - { name: event, in: query, schema: { type: string } }
        - { name: "q\"\\\n", in: query, schema: { type: string } }
        - { name: Equals, in: header, schema: { type: string } }
      responses:
        "200":
          description: ""
          content: { application/json: { schema: { $ref: "#/components/schemas/..~1..~1Escape" } } }
          links:
            Name: { operationId: lock, parameters: { class: $response.body#/Escape } }
            "x\"From": { operationId: ToString }
  /lock/{class}:
    get: { operationId: lock, tags: ["2 fast"], parameters: [{ name: class, in: path, required: true, schema: { type: string } }], responses: {} }
    put: { operationId: Lock, tags: ["2 fast"], responses: {} }
    post: { operationId: lockAsync, tags: [System], responses: {} }
    options: { tags: [Task], responses: {} }
  /search?mode=fast#again:
    get: { responses: {} }
components:
  schemas:
    ../../Escape:
      type: object
      properties:
        Escape: { type: string }
        "\"]\n{": { type: string, enum: ["", " ", "\"", "\\", "\n", Value, value, "😀", "1", "C#", "C++", ToString] }
        "": { $ref: "#/components/schemas/Task" }
        "1": { $ref: "#/components/schemas/task" }
        JsonIgnoreCondition: { $ref: "#/components/schemas/con" }
        GetType: { $ref: "#/components/schemas/HostileMessage" }
        $ref: { $ref: "#/components/schemas/Default" }
        名前: { $ref: "#/components/schemas/System" }
        numbers: { type: integer, format: int32, enum: [1, 1, 2, 3, 4, 9999999999], x-enum-varnames: ["", "a = 1, }", value__, ToString, A, a] }
        lists: { additionalProperties: { type: array, items: { type: string } } }
        maps: { type: array, items: { additionalProperties: { type: string } } }
        loop: { $ref: "#/components/schemas/Loop" }
        ping: { $ref: "#/components/schemas/Ping" }
    Task: { type: object, properties: { task: { type: string, deprecated: true } } }
    task: { type: object, properties: { Clone: { type: array, items: { $ref: "#/components/schemas/Default" } } } }
    con: { type: object, properties: { a: { $ref: "#/components/schemas/DefaultArray" } } }
    HostileMessage: { type: object, properties: { b: { $ref: "#/components/schemas/JsonElement" } } }
    Default: { type: object, properties: { c: { type: string } } }
    DefaultArray: { type: object, properties: { d: { type: string } } }
    JsonElement: { type: object, properties: { e: {} } }
    System: { type: string, enum: [System], nullable: true }
    Loop: { type: array, items: { $ref: "#/components/schemas/Loop" } }
    Ping: { oneOf: [{ $ref: "#/components/schemas/Pong" }, { type: string }] }
    Pong: { oneOf: [{ $ref: "#/components/schemas/Ping" }, { type: integer }] }
