definitions:
  Fish: { properties: { kind: { type: string } }, discriminator: kind }
  Shark: { allOf: [{ $ref: "#/definitions/Fish" }], properties: { age: { type: integer } } }
  Sawshark: { allOf: [{ $ref: "#/definitions/Shark" }], properties: { teeth: { type: integer } }, x-ms-discriminator-value: saw }
