/** A published type, which `controllers/NAME.ts` takes as a body and returns. */
export interface StartingType {
  name: string
  route: string
  /** It must come back unchanged. */
  valid: object
  /** The path of one value of `valid`. With `true` in its place, the answer must be a 422. */
  spoiled: (string | number)[]
  /** The codes of its warnings, without their prefix, each once. */
  warnings?: string[]
  /** Some of the components that its document must have. */
  components?: string[]
}

/** A published type that stops start-up, with a message that has a place and a fix. */
export interface RefusedType {
  name: string
  code: string
  message: RegExp
}

const githubUser = {
  login: 'kim',
  id: 1,
  node_id: 'a',
  gravatar_id: '',
  type: 'User',
  site_admin: false,
  url: 'https://example.com/',
  ...Object.fromEntries(
    'avatar html followers following gists starred subscriptions organizations repos events received_events'
      .split(' ')
      .map((name) => [`${name}_url`, 'https://example.com/']),
  ),
}

export const startingTypes: StartingType[] = [
  {
    name: 'github',
    route: '/githubs',
    valid: { action: 'revoked', sender: githubUser },
    spoiled: ['sender', 'login'],
    warnings: ['EMPTY_TYPE'],
  },
  {
    name: 'stripe',
    route: '/stripes',
    valid: {
      id: 'evt_1',
      object: 'event',
      api_version: null,
      created: 1,
      livemode: false,
      pending_webhooks: 0,
      request: null,
      type: 'balance.available',
      data: {
        object: {
          object: 'balance',
          livemode: false,
          available: [{ amount: 5, currency: 'eur' }],
          pending: [],
        },
      },
    },
    spoiled: ['data', 'object', 'available', 0, 'amount'],
    warnings: ['EMPTY_PACKAGE_TYPE'],
  },
  {
    name: 'openai',
    route: '/openais',
    valid: { model: 'any', messages: [{ role: 'user', content: [{ type: 'text', text: 'Hello' }] }] },
    spoiled: ['messages', 0, 'content', 0, 'text'],
  },
  {
    name: 'slack',
    route: '/slacks',
    valid: { type: 'section', text: { type: 'mrkdwn', text: 'Hello' } },
    spoiled: ['text', 'text'],
  },
  {
    name: 'geojson',
    route: '/geojsons',
    valid: {
      type: 'Feature',
      properties: { name: 'Rome' },
      geometry: { type: 'GeometryCollection', geometries: [{ type: 'Point', coordinates: [12.5, 41.9] }] },
    },
    spoiled: ['geometry', 'geometries', 0, 'coordinates', 1],
  },
  {
    name: 'json-schema',
    route: '/json-schemata',
    // oxlint-disable-next-line unicorn/no-thenable
    valid: { if: { properties: { age: { minimum: 18 } } }, then: { required: ['vote'] }, else: false },
    spoiled: ['if', 'properties', 'age', 'minimum'],
  },
  {
    name: 'shelter',
    route: '/shelters',
    valid: {
      name: 'Rex',
      status: 'adopted',
      keeper: {
        kind: 'charity',
        staff: { kim: { kind: 'person', pets: [{ name: 'Tom', status: 'waiting' }] } },
      },
      care: { steps: [{ place: [12.5, 41.9] }] },
    },
    spoiled: ['keeper', 'staff', 'kim', 'pets', 0, 'name'],
    components: ['Pet', 'Pets', 'Status', 'Keeper', 'Person', 'Charity', 'care-plan'],
  },
  {
    name: 'fhir',
    route: '/fhirs',
    valid: {
      resourceType: 'Bundle',
      type: 'collection',
      entry: [{ resource: { resourceType: 'Patient', name: [{ family: 'Rossi' }] } }],
    },
    spoiled: ['entry', 0, 'resource', 'name', 0, 'family'],
  },
  {
    name: 'discord',
    route: '/discords',
    valid: {
      id: '1',
      application_id: '2',
      type: 1,
      token: 'a',
      version: 1,
      app_permissions: '0',
      entitlements: [],
      authorizing_integration_owners: { 0: '3' },
      attachment_size_limit: 8,
    },
    spoiled: ['token'],
  },
]

export const refusedTypes: RefusedType[] = [
  {
    name: 'schema-org',
    code: 'TYPE_TOO_LARGE',
    message:
      /schema-org\.ts:\d+ SchemaOrgController\.createAction\(body\): the type Person is too large\..* Declare the fields/,
  },
  {
    name: 'estree',
    code: 'NO_JSON_FORM',
    message: /estree\/index\.d\.ts:\d+ RegExpLiteral\.value: the type RegExp has no JSON form\. Use /,
  },
]
