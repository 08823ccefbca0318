import Fastify from 'fastify'
import {
  ApiController,
  ApiDescription,
  ApiIgnore,
  ApiPaginated,
  ApiResponse,
  ApiSecurity,
  ApiTag,
  Count,
  Email,
  Enum,
  FileUpload,
  Get,
  HttpError,
  Max,
  Min,
  NotBlank,
  Pattern,
  phalconStyleOpenApi,
  RouteOptions,
  RoutePrefix,
  StringLength,
  Validate,
  ValidateWith,
  type DtoTypeProvider,
  type int,
  type Page,
} from 'fastify-phalcon-openapi'
import { Alpha, Validation } from 'fastify-phalcon-openapi/validation'

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false

/** `typeOf(value).is<Expected>()` compiles only if the value has exactly that type. */
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [never]): void
}

// int

export const whole: int = 1 + 2
export const plain: number = whole
// @ts-expect-error Text is no int.
export const text: int = '1'

// Attributes of DTOs

@ValidateWith(Validation)
export class NewUser {
  @NotBlank() @StringLength({ min: 1, max: 255, message: ':field is too long' }) name!: string
  @Email({ message: 'No address' }) email?: string | null
  @Min(1) @Max(150, { message: 'Too old' }) age!: int
  @Enum(['active', 'inactive']) status: string = 'active'
  @Count({ max: 3 }) @Pattern(/^\w+$/) tags: string[] = []
  @Validate(new Alpha()) @Pattern('/^\\w+$/') nick?: string
  @FileUpload({ maxSize: '2M', allowedTypes: ['image/png'] }) avatar?: File
}

// @ts-expect-error A Date is no Validation class.
@ValidateWith(Date)
export class MisusedDto {
  // @ts-expect-error A bound is a number.
  @Min('1') a!: int
  // @ts-expect-error The option is called min.
  @StringLength({ minimum: 1 }) b!: string
  // @ts-expect-error The values are a list.
  @Enum('active') c!: string
  // @ts-expect-error A message is text.
  @NotBlank({ message: 1 }) d!: string
  // @ts-expect-error It takes an instance, not the class.
  @Validate(Alpha) e!: string
  // @ts-expect-error The option is called maxSize.
  @FileUpload({ size: '2M' }) f!: File
}

// Controllers

@ApiTag('People')
@ApiSecurity('bearerAuth', ['read'])
@RoutePrefix('/people')
export class UserController extends ApiController {
  @ApiPaginated({ dataField: 'items' })
  @ApiSecurity(false)
  listAction(page: int = 1, limit: int = 20) {
    return this.paginate([new NewUser()], 1, page, limit)
  }

  listPagesAction(): Page<string> {
    // @ts-expect-error The items have the page's type.
    return { data: [1], total: 1, page: 1, per_page: 1 }
  }

  @ApiDescription({ summary: 'Create a user' })
  @ApiResponse(409, NewUser)
  @ApiResponse(410)
  @RouteOptions({ bodyLimit: 1024, onRequest: async (request) => typeOf(request.url).is<string>() })
  createAction(body: NewUser) {
    typeOf(body.email).is<string | null | undefined>()
    typeOf(this.request.url).is<string>()
    typeOf(this.reply.statusCode).is<number>()
    typeOf(this.app.version).is<string>()
    if (body.age > 100) throw new HttpError(403, 'Too old')
    return body.age > 1 ? this.json(body, 201) : this.error(409, 'Too young')
  }

  @ApiIgnore()
  @Get('/answers')
  answersAction() {
    const created = this.json({ id: 1 }, 201)
    typeOf(this.json({ id: 2 }, 201)).is<typeof created>()
    // @ts-expect-error An answer's type holds its status.
    typeOf(this.json({ id: 1 }, 202)).is<typeof created>()
    // @ts-expect-error An answer's type holds its body.
    typeOf(this.json({ id: '1' }, 201)).is<typeof created>()
    // @ts-expect-error A status is a number.
    this.json({}, '201')
    // @ts-expect-error The status comes first.
    this.error('Conflict', 409)
    // @ts-expect-error A message is text.
    this.notFound(404)
    // @ts-expect-error The status comes first.
    throw new HttpError('Forbidden', 403)
  }

  // @ts-expect-error A status is a number.
  @ApiResponse('409')
  // @ts-expect-error Only false opens an action.
  @ApiSecurity(true)
  // @ts-expect-error The option is called dataField.
  @ApiPaginated({ field: 'items' })
  // @ts-expect-error Route options are Fastify's.
  @RouteOptions({ bodyLimit: '1k' })
  // @ts-expect-error A rule does not fit a method.
  @NotBlank()
  misusedAction() {}
}

// Options

export class InjectedController {
  constructor(readonly greeting: string) {}
}

const app = Fastify()
const required = { title: 'My API', version: '1.0.0' }

app.register(phalconStyleOpenApi, required)
app.register(phalconStyleOpenApi, {
  ...required,
  controllers: new URL('file:///app/controllers/'),
  docs: false,
})
app.register(phalconStyleOpenApi, {
  ...required,
  description: 'Users',
  servers: [{ url: 'https://api.example.com' }],
  security: {
    bearerAuth: { type: 'http', scheme: 'bearer' },
    key: { type: 'apiKey', in: 'header', name: 'x-key' },
  },
  defaultSecurity: ['bearerAuth'],
  authenticate: {
    key: 'external',
    async bearerAuth(request, scopes) {
      typeOf(request.headers.authorization).is<string | undefined>()
      typeOf(scopes.at(0)).is<string | undefined>()
      return { name: 'Kim' }
    },
  },
  controllers: [UserController, InjectedController],
  createController: (_Class, request) => new InjectedController(request.url),
  models: './models',
  dtos: [NewUser],
  maxPageSize: 50,
  prefix: '/v1',
  docs: {
    path: '/help',
    specPath: '/spec.json',
    publicPrefix: '/shop',
    onRequest: async (request) => typeOf(request.url).is<string>(),
  },
  unknownFields: 'reject',
  errorFormat: 'problem',
  tsconfig: 'tsconfig.app.json',
})

type Options = Parameters<typeof phalconStyleOpenApi>[1]

export const wrongOptions: Options[] = [
  // @ts-expect-error A version is required.
  { title: 'My API' },
  // @ts-expect-error An unknown option is refused.
  { ...required, controler: [] },
  // @ts-expect-error Controllers are classes, not instances.
  { ...required, controllers: [new UserController()] },
  // @ts-expect-error There are two error formats.
  { ...required, errorFormat: 'rfc' },
  // @ts-expect-error Unknown fields are dropped or rejected.
  { ...required, unknownFields: 'keep' },
  // @ts-expect-error An authenticator is a function or 'external'.
  { ...required, authenticate: { bearerAuth: true } },
  // @ts-expect-error The default is named, like a scheme in @ApiSecurity.
  { ...required, defaultSecurity: true },
  // @ts-expect-error A security scheme has one of OpenAPI's types.
  { ...required, security: { bearerAuth: { type: 'bearer' } } },
  // @ts-expect-error The option is called specPath.
  { ...required, docs: { specpath: '/spec.json' } },
]

// The instance

typeOf(app.openapi().info.title).is<string>()
typeOf(app.openapi('staff').info.title).is<string>()
app.get('/spec', app.openapi)

export async function addPlainRoute() {
  const body = await app.schemaOf(NewUser)
  app.withTypeProvider<DtoTypeProvider>().post('/users', { schema: { body } }, async (request) => {
    typeOf(request.body).is<NewUser>()
    // @ts-expect-error The DTO has no such field.
    return request.body.admin
  })
  // @ts-expect-error It takes the class, not an instance.
  await app.schemaOf(new NewUser())
}

// Webhooks

class ShopEvents {
  'user.created'!: { id: int; at: Date }
  'user.count'!: number
}

typeOf(app.webhookBody(ShopEvents, 'user.created', { id: 1, at: new Date() })).is<string>()
// @ts-expect-error There is no such event.
app.webhookBody(ShopEvents, 'user.deleted', 1)
// @ts-expect-error That is another event's payload.
app.webhookBody(ShopEvents, 'user.created', 1)
// @ts-expect-error The payload lacks a field.
app.webhookBody(ShopEvents, 'user.created', { id: 1 })
// @ts-expect-error It takes the class, not an instance.
app.webhookBody(new ShopEvents(), 'user.count', 1)

export function sendAny<Name extends keyof ShopEvents>(name: Name, payload: ShopEvents[Name]): string {
  return app.webhookBody(ShopEvents, name, payload)
}
