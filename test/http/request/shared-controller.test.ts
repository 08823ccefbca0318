import { ApiController, ApiSecurity, type Principal } from 'fastify-phalcon-openapi'
import t from 'tap'
import { bothWays } from '../../harness/both-ways.js'
import { send } from '../../harness/send.js'

@ApiSecurity('name')
export class ChatController extends ApiController<string> {
  private listener = () => ({ parameter: '', getter: '' })

  joinAction(user: Principal<string>) {
    this.listener = () => ({ parameter: user, getter: this.principal })
  }

  speakAction() {
    return this.listener()
  }
}

t.test(
  "in a shared controller, a callback keeps a Principal parameter, and this.principal is the caller's",
  (t) => {
    const shared = new ChatController()
    const options = {
      controllers: [ChatController],
      createController: () => shared,
      security: { name: { type: 'apiKey', in: 'header', name: 'x-name' } },
      authenticate: { name: (request) => request.headers['x-name'] },
    }
    return bothWays(t, options, async (t, app) => {
      await send(app, 'POST /chats/join', undefined, { 'x-name': 'kim' })
      const heard = await send(app, 'POST /chats/speak', undefined, { 'x-name': 'lee' })
      t.strictSame(heard.json(), { parameter: 'kim', getter: 'lee' })
    })
  },
)
