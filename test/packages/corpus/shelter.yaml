# A document with cycles, of which openapi-typescript makes generated/shelter.ts.
openapi: 3.1.0
info: { title: Shelter, version: 1.0.0 }
paths:
  /pets/{id}:
    put:
      operationId: replacePet
      parameters:
        - { name: id, in: path, required: true, schema: { type: integer } }
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Pet' }
      responses:
        '200':
          description: The pet
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Pet' }
components:
  schemas:
    Pet:
      description: An animal of the shelter.
      type: object
      required: [name, status]
      properties:
        name: { type: string, example: Rex }
        status: { $ref: '#/components/schemas/Status' }
        born: { type: string, format: date }
        mother: { $ref: '#/components/schemas/Pet' }
        litter: { type: array, items: { $ref: '#/components/schemas/Pet' } }
        keeper: { $ref: '#/components/schemas/Keeper' }
        care: { $ref: '#/components/schemas/care-plan' }
    Status:
      type: string
      enum: [waiting, adopted]
    Keeper:
      oneOf:
        - $ref: '#/components/schemas/Person'
        - $ref: '#/components/schemas/Charity'
      discriminator:
        propertyName: kind
        mapping:
          person: '#/components/schemas/Person'
          charity: '#/components/schemas/Charity'
    Contact:
      type: object
      required: [kind]
      properties:
        kind: { type: string }
        pets: { $ref: '#/components/schemas/Pets' }
    Pets:
      type: array
      items: { $ref: '#/components/schemas/Pet' }
    Person:
      allOf:
        - $ref: '#/components/schemas/Contact'
        - type: object
          properties:
            employer:
              oneOf: [{ $ref: '#/components/schemas/Charity' }, { type: 'null' }]
    Charity:
      allOf:
        - $ref: '#/components/schemas/Contact'
        - type: object
          required: [staff]
          properties:
            staff: { type: object, additionalProperties: { $ref: '#/components/schemas/Person' } }
    care-plan:
      type: object
      properties:
        steps: { type: array, items: { $ref: '#/components/schemas/care-plan' } }
        place: { type: array, prefixItems: [{ type: number }, { type: number }], minItems: 2, maxItems: 2 }
