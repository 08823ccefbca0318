import t from 'tap'
import { bothWays, startWatched } from '../../harness/both-ways.js'
import { answerOf, send } from '../../harness/send.js'
import { startUpError } from '../../harness/start-app.js'
import { summaries } from '../../reflection/types/check-rows.js'
import { checkDocumented } from './check-documented.js'
import {
  HarmlessController,
  PortedController,
  SignUpController,
  TransformerController,
} from './fixtures/nest-classes.js'

t.test("class-transformer's decorators", (t) =>
  bothWays(t, { controllers: [TransformerController], strict: true }, async (t, app, warnings) => {
    const profile = { name: 'Kim', role: 'user' }
    const wallet = { id: 1, ownerName: 'Kim' }
    const member = { name: 'Kim', card: '****et' }
    await checkDocumented(t, app, '/transformers', {
      profile: { typed: { ...profile, initial: 's' }, lost: profile },
      summary: { typed: { id: 1 }, spread: { id: 1 }, lost: { id: 1 } },
      wallet: { typed: wallet, lost: wallet },
      member: { ...member, friend: member },
    })
    t.strictSame(summaries(warnings), [
      'INFERRED_ANY TransformerController.memberAction()',
      'UNREAD_DECORATOR Wallet.ownerName',
      'WITHHELD_FIELD Member.card',
      'WITHHELD_FIELD Wallet.balance',
      'WITHHELD_FIELD Wallet.card',
      'WITHHELD_FIELD Wallet.maybe',
      'WITHHELD_FIELD Wallet.newer',
    ])
    t.notMatch(JSON.stringify(app.openapi()), '"secret"', "a request's schema has no secret as its default")
    t.strictSame(
      answerOf(await send(app, 'POST /transformers/profile', { direct: 'sent', role: 'admin' })),
      [200, { received: 'sent', role: 'user' }],
      'a request may send an excluded field, but not one that is excluded from requests',
    )
  }),
)

t.test('harmless decorators and mixins', (t) =>
  bothWays(t, { controllers: [HarmlessController], strict: 'all' }, async (t, app) => {
    const received = async (path: string, body: object) =>
      (await send(app, `POST /harmlesses/${path}`, body)).json()
    t.strictSame(await received('patch', { name: 'x' }), { name: 'x' }, 'a patch gets no default')
    t.strictSame(await received('patch', { role: 'admin' }), { role: 'admin' })
    t.strictSame(await received('rename', { name: 'x' }), { name: 'x' }, 'nor does a mixin of one')
    t.strictSame(
      await received('create', { name: 'x' }),
      { name: 'x', role: 'user', level: 1 },
      'another mixin does',
    )
  }),
)

const decoratorsIn = (warnings: { code: string; text: string }[]) =>
  warnings.map(
    ({ code, text }) =>
      `${code.replace('FST_PHALCON_', '')} ${/ (\S+: .*) of another package/.exec(text)?.[1]}`,
  )

t.test('any other decorator is reported once', (t) =>
  bothWays(t, { controllers: [PortedController], strict: true }, (t, _app, warnings) => {
    t.strictSame(decoratorsIn(warnings), [
      'UNREAD_DECORATOR PortedController.listAction(): @SetMetadata',
      'UNREAD_DECORATOR PortedController.wholeAction: @Masked',
      'UNREAD_DECORATOR PortedController: @UseGuards',
      'UNREAD_DECORATOR PortedController.createAction: @HttpCode',
      'UNREAD_DECORATOR PortedController.listAction: @Roles',
      'UNREAD_DECORATOR PortedController.deleteAction: @ApiSecurity, @ApiExcludeEndpoint',
    ])
    t.match(warnings[1]!.text, /add '@nestjs\/common' to `allowDecorators`/)
  }),
)

t.test("a request's rules keep their code", (t) =>
  bothWays(t, { controllers: [SignUpController] }, (t, _app, warnings) => {
    t.strictSame(decoratorsIn(warnings), [
      'UNREAD_RULE SignUp.email: @IsEmail, @IsOptional',
      'UNREAD_RULE SignUp.slug: @IsSlug',
      'UNREAD_RULE SignUp.name: @Transform',
    ])
  }),
)

t.test('allowDecorators ends the warnings of a package, and of no other', async (t) => {
  const controllers = [PortedController, SignUpController]
  const { warnings } = await startWatched(t, {
    controllers,
    allowDecorators: ['@nestjs/common', '@nestjs/swagger', 'class-validator'],
  })
  t.strictSame(decoratorsIn(warnings), ['UNREAD_RULE SignUp.name: @Transform'])
  t.match(await startUpError(t, { controllers: [PortedController], strict: 'all' }), {
    code: 'FST_PHALCON_UNREAD_DECORATOR',
  })
  t.match(await startUpError(t, { controllers, allowDecorators: 'typeorm' }), {
    message: /"allowDecorators".*an array of package names/,
  })
})
