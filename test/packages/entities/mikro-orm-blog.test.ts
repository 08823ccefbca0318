import t from 'tap'
import { checkBlog } from './blogs/check-blog.js'
import * as blog from './blogs/mikro-orm.js'

t.test('a blog returns its entities from create, get and list', async (t) => checkBlog(t, blog))
