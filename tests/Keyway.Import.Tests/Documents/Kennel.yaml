openapi: 3.1.0
info: { title: Kennel, version: "1" }
paths:
  /pets:
    post:
      operationId: pets/add
      requestBody: { required: true, content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } } }
      responses:
        "200": { description: Known already, content: { application/json: { schema: { $ref: "#/components/schemas/Pet" } } } }
        "201": { description: New, content: { application/json: { schema: { $ref: "#/components/schemas/Owner" } } } }
        "204": { description: Ignored }
        "404": { description: No room, content: { application/json: { schema: { $ref: "#/components/schemas/Trouble" } } } }
        "409": { description: No body }
        5XX: { description: Broken, content: { application/json: { schema: { $ref: "#/components/schemas/Trouble" } } } }
  /owners/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: integer } }]
    get:
      operationId: owners/get
      responses:
        "200":
          description: The owner
          content: { application/json: { schema: { $ref: "#/components/schemas/Owner" } } }
          links:
            partner: { operationId: owners/get, parameters: { id: $response.body#/partner_id } }
            firstFriend: { operationRef: "#/paths/~1owners~1{id}/get", parameters: { path.id: $response.body#/friends/0/id } }
            versus: { operationId: owners/compare, parameters: { base: $response.body#/name, head: $request.path.id, depth: 3 } }
            against: { operationId: owners/compare, parameters: { base: $response.body#/name } }
            astray: { operationId: owners/get, parameters: { id: $response.body#/no/such } }
            mistyped: { operationId: owners/get, parameters: { id: $response.body#/name } }
            lost: { operationId: nobody }
    patch:
      operationId: owners/change
      requestBody:
        required: true
        content:
          application/merge-patch+json:
            schema:
              type: object
              properties: { nickname: { type: [string, "null"] }, age: { type: [integer, "null"] }, name: { type: string } }
      responses: { "204": { description: Done } }
    delete:
      operationId: owners/remove
      requestBody: { content: { application/json: { schema: { type: array, items: { type: string } } } } }
      responses: { "202": { description: Soon } }
  /compare/{base}...{head}:
    get:
      operationId: owners/compare
      parameters:
        - { name: base, in: path, required: true, schema: { type: string } }
        - { name: head, in: path, required: true, schema: { type: string } }
        - { name: depth, in: query, schema: { type: integer } }
        - { name: sort, in: query, schema: { type: string, enum: [id, -id] } }
      responses: { "200": { description: Text, content: { text/plain: { schema: { type: string } } } } }
  /styles/{simple}/{label}/{matrix}/:
    get:
      operationId: styles/all
      parameters:
        - { name: simple, in: path, required: true, schema: { $ref: "#/components/schemas/Numbers" } }
        - { name: label, in: path, required: true, style: label, explode: true, schema: { $ref: "#/components/schemas/Colour" } }
        - { name: matrix, in: path, required: true, style: matrix, explode: true, schema: { $ref: "#/components/schemas/Numbers" } }
        - { name: many, in: query, schema: { $ref: "#/components/schemas/Texts" } }
        - { name: joined, in: query, explode: false, schema: { $ref: "#/components/schemas/Texts" } }
        - { name: spaced, in: query, style: spaceDelimited, schema: { $ref: "#/components/schemas/Numbers" } }
        - { name: piped, in: query, style: pipeDelimited, schema: { $ref: "#/components/schemas/Colour" } }
        - { name: spread, in: query, schema: { $ref: "#/components/schemas/Colour" } }
        - { name: deep, in: query, style: deepObject, explode: true, schema: { $ref: "#/components/schemas/Filter" } }
        - { name: json, in: query, content: { application/json: { schema: { $ref: "#/components/schemas/Filter" } } } }
        - { name: either, in: query, schema: { type: [integer, string] } }
        - { name: X-List, in: header, schema: { $ref: "#/components/schemas/Numbers" } }
        - { name: X-Colour, in: header, explode: true, schema: { $ref: "#/components/schemas/Colour" } }
        - { name: session, in: cookie, schema: { type: string } }
        - { name: seen, in: cookie, explode: false, schema: { $ref: "#/components/schemas/Numbers" } }
      responses: { "204": { description: Seen } }
  /forms/plain:
    post:
      operationId: forms/plain
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded:
            schema:
              type: object
              required: [name]
              properties:
                name: { type: string }
                count: { type: integer }
                tags: { $ref: "#/components/schemas/Texts" }
                colour: { $ref: "#/components/schemas/Colour" }
                filter: { $ref: "#/components/schemas/Filter" }
            encoding: { filter: { style: deepObject, explode: true } }
      responses: { "204": { description: Seen } }
  /forms/{id}/photos:
    post:
      operationId: forms/photos
      parameters: [{ name: id, in: path, required: true, schema: { type: string, format: uuid } }]
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema:
              type: object
              required: [cover]
              properties:
                cover: { type: string, format: binary }
                more: { type: array, items: { contentMediaType: image/png } }
                public: { type: boolean }
                colour: { $ref: "#/components/schemas/Colour" }
            encoding: { cover: { contentType: image/jpeg } }
      responses: { "204": { description: Seen } }
  /files:
    put:
      operationId: forms/file
      requestBody: { required: true, content: { image/png: {} } }
      responses: { "200": { description: The file, content: { image/*: { schema: { type: string, format: binary } } } } }
webhooks:
  barked:
    post:
      requestBody: { content: { application/json: { schema: { $ref: "#/components/schemas/Everything" } } } }
      responses: { "200": { description: Heard } }
components:
  schemas:
    Numbers: { type: array, items: { type: integer, format: int32 } }
    Texts: { type: array, items: { type: string } }
    Colour: { type: object, properties: { r: { type: integer }, name: { type: string } } }
    Filter: { type: object, properties: { colours: { type: array, items: { $ref: "#/components/schemas/Colour" } }, open: { type: boolean } } }
    Trouble: { type: object, required: [reason], properties: { reason: { type: string }, message: { type: string } } }
    Owner:
      type: object
      required: [id, name, partner_id]
      properties:
        id: { type: integer }
        name: { type: string }
        partner_id: { type: [integer, "null"] }
        friends: { type: array, items: { $ref: "#/components/schemas/Owner" } }
    Pet:
      oneOf: [{ $ref: "#/components/schemas/Cat" }, { $ref: "#/components/schemas/Dog" }]
      discriminator: { propertyName: kind, mapping: { cat: "#/components/schemas/Cat", kitten: Cat, dog: "#/components/schemas/Dog" } }
    Animal: { type: object, required: [name], properties: { name: { type: string } } }
    Cat: { allOf: [{ $ref: "#/components/schemas/Animal" }] , properties: { lives: { type: integer } } }
    Dog: { allOf: [{ $ref: "#/components/schemas/Animal" }, { required: [tricks], properties: { tricks: { $ref: "#/components/schemas/Texts" } } }] }
    Vehicle: { type: object, required: [type], properties: { type: { type: string } }, discriminator: { propertyName: type } }
    Van: { allOf: [{ $ref: "#/components/schemas/Vehicle" }, { properties: { cages: { type: integer } } }] }
    Reaction: { type: string, enum: ["+1", "-1", laugh] }
    Expression:
      oneOf:
        - { type: number }
        - { title: Sum, type: object, required: [sum], properties: { sum: { $ref: "#/components/schemas/Expression" } } }
        - { title: Product, type: object, required: [sum, factor], properties: { sum: { $ref: "#/components/schemas/Expression" }, factor: { type: number } } }
    Labels:
      anyOf:
        - { type: string, format: date }
        - { type: string }
        - { $ref: "#/components/schemas/Texts" }
        - { type: array, items: { $ref: "#/components/schemas/Colour" } }
        - { type: "null" }
    Everything:
      type: object
      properties:
        reaction: { $ref: "#/components/schemas/Reaction" }
        expression: { $ref: "#/components/schemas/Expression" }
        labels: { $ref: "#/components/schemas/Labels" }
        vehicle: { $ref: "#/components/schemas/Vehicle" }
        owner: { $ref: "#/components/schemas/Owner" }
        scores: { type: object, additionalProperties: { type: number, format: decimal } }
        open: { type: object, properties: { known: { type: string } }, additionalProperties: true }
        at: { type: string, format: date-time }
        day: { type: string, format: date }
        bytes: { type: string, contentEncoding: base64 }
        id: { type: string, format: uuid }
        ID: { type: integer }
        here: { type: object, properties: { x: { type: number }, y: { type: number } } }
        there: { type: object, properties: { y: { type: number }, x: { type: number } } }
        anything: {}
