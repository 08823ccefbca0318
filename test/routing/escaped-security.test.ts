import t from 'tap'
import { ApiSecurity } from 'fastify-phalcon-openapi'
import { bothWays } from '../harness/both-ways.js'
import { operationOf } from '../harness/document.js'
import { startApp, startUpError } from '../harness/start-app.js'

export class Crud {
  listAction() {}
  @ApiSecurity('bearer') purgeAction() {}
}

export class Variety {
  @ApiSecurity(false) openAction() {}
  @ApiSecurity('bearer', { scopes: ['admin'], optional: true }) optionalAction() {}
  @ApiSecurity('key', ['admin']) otherSchemeAction() {}
  @ApiSecurity('bearer', ['editor']) otherScopeAction() {}
  @ApiSecurity(['bearer', 'key'], ['admin']) eitherAction() {}
  @ApiSecurity('bearer', ['admin']) sameAction() {}
  @ApiSecurity('bearer', ['owner', 'admin']) moreScopesAction() {}
  @ApiSecurity('key') @ApiSecurity('bearer', ['admin']) bothAction() {}
}

@ApiSecurity('bearer', ['admin'])
export class AdminController extends Crud {}

export class LeafController extends AdminController {}

@ApiSecurity('bearer', ['admin'])
export class OverrideController extends Crud {
  override purgeAction() {}
}

@ApiSecurity('bearer', ['admin'])
export class VarietyController extends Variety {}

@ApiSecurity('bearer')
@ApiSecurity('key')
export class TwoController extends Crud {}

function purging() {
  return class {
    @ApiSecurity('bearer') purgeAction() {}
  }
}

@ApiSecurity('bearer', ['admin'])
export class MixedController extends purging() {}

@ApiSecurity('bearer', ['admin'])
export class MeantController extends Crud {
  @ApiSecurity('bearer') override purgeAction() {}
  @ApiSecurity(false) pingAction() {}
}

export class HeirController extends MeantController {}

@ApiSecurity(['bearer', 'key'])
export class EitherController extends Crud {}

@ApiSecurity('key', { optional: true })
export class OptionalController extends Crud {}

@ApiSecurity(false)
export class OpenController extends Crud {}

const options = {
  security: {
    bearer: { type: 'http', scheme: 'bearer' },
    key: { type: 'apiKey', in: 'header', name: 'x-key' },
  },
  authenticate: { bearer: () => true, key: () => true },
}
const escaping = [
  AdminController,
  LeafController,
  OverrideController,
  VarietyController,
  TwoController,
  MixedController,
]
const safe = [MeantController, HeirController, EitherController, OptionalController, OpenController]

t.test("an inherited action that asks for less than its class's guard is reported", (t) =>
  bothWays(t, { ...options, controllers: [...escaping, ...safe] }, (t, app, warnings) => {
    t.strictSame([...new Set(warnings.map(({ code }) => code))], ['FST_PHALCON_ESCAPED_SECURITY'])
    t.strictSame(warnings.map(({ text }) => /\w+Controller\.\w+/.exec(text)![0]).toSorted(), [
      'AdminController.purgeAction',
      'LeafController.purgeAction',
      'MixedController.purgeAction',
      'OverrideController.purgeAction',
      'TwoController.purgeAction',
      'VarietyController.eitherAction',
      'VarietyController.openAction',
      'VarietyController.optionalAction',
      'VarietyController.otherSchemeAction',
      'VarietyController.otherScopeAction',
    ])
    t.match(
      warnings[0]!.text,
      /test\.ts:\d+ .*: AdminController requires bearer\(admin\), .* of Crud\.purgeAction, so a caller needs bearer\. Override purgeAction in AdminController/,
    )
    t.strictSame(operationOf(app.openapi(), 'POST /admins/purge').security, [{ bearer: [] }])
  }),
)

t.test("only strict: 'all' stops for it", async (t) => {
  await startApp(t, { ...options, controllers: [AdminController], strict: true })
  const error = await startUpError(t, { ...options, controllers: [AdminController], strict: 'all' })
  t.equal(error.code, 'FST_PHALCON_ESCAPED_SECURITY')
})
