// What the decorators and classes of other packages mean. This package depends on none of them.
// Any decorator that is not listed here is reported. docs/orms.md has the same table for users.

/** What a decorator says of a field. */
export type Meaning =
  | 'writeOnly'
  | 'readOnly'
  /** A response may hold null. */
  | 'nullable'
  /** A response may lack it. */
  | 'optional'
  /** It holds other entities, which may not be loaded. */
  | 'relation'
  /** It is data, so it is sent even if it is a getter. */
  | 'data'
  /** It is sent though its class is write-only. */
  | 'exposed'
  /** Only some callers may see it. */
  | 'grouped'
  /** A function changes it before it is sent. */
  | 'transformed'
  /** The entity's `toJSON` changes it, which a copy of the entity does not have. */
  | 'masked'
  | 'renamed'
  /** The database driver gives text for a number, or for a day. */
  | 'numberAsText'
  | 'dayAsText'
  /** It checks or changes a request's value, and nothing here runs it. */
  | 'rule'

/** An option and its value: `true`, `false`, one of some texts, or `'set'` for any value. */
export type Condition = [option: string, is: boolean | 'set' | string[]]

export interface Reading {
  means: Meaning
  when?: Condition
  unless?: Condition
}

/** A call that defines an entity in place of decorators, such as `new EntitySchema({ columns: { … } })`. */
export interface Definition {
  /** The path to the entity's class, through the arguments. Without one, the type of the call's result tells. */
  classAt?: Path
  /** Each path leads to an object with the options of each field. */
  fields: [at: Path, readings: Reading[]][]
  /** The path to a list of write-only fields. */
  writeOnlyAt?: Path
}

/** `[0, 'columns']` is the member `columns` of the first argument. */
export type Path = [argument: number, ...members: string[]]

export interface KnownPackage {
  /** `*` stands for every other decorator of the package. One with no readings is harmless. */
  decorators: Record<string, Reading[]>
  /** The decorators that `*` does not stand for. They are reported. */
  except?: string[]
  /** For a class's decorator: the path to a list of write-only fields. */
  writeOnlyAt?: Record<string, Path>
  /** The functions that make one decorator of several. */
  combinators?: string[]
  definitions?: Record<string, Definition>
  /** The methods that describe a field in a chain, as in `password: p.string().hidden()`. */
  builders?: Record<string, Meaning[]>
  /** The generic types that are a list of their first argument. */
  collections?: string[]
  /** The generic types that stand for their first argument. */
  references?: string[]
  /** The symbol that marks an entity with what has been loaded of it, as in `Loaded<Post, 'author'>`. */
  loadedMark?: string
  /** The member of every model whose type lists the attributes. The package's other members are no data. */
  attributesIn?: string
  /** The members that the package's base class declares for attributes that a model may have. */
  inheritedAttributes?: string[]
}

function each(names: string, readings: Reading[] = []): Record<string, Reading[]> {
  return Object.fromEntries(names.split(' ').map((name) => [name, readings]))
}

const harmless: KnownPackage = { decorators: { '*': [] } }
const nullable: Reading = { means: 'nullable', when: ['nullable', true] }

const typeOrmColumn: Reading[] = [
  { means: 'writeOnly', when: ['select', false] },
  nullable,
  {
    means: 'numberAsText',
    when: ['type', ['decimal', 'dec', 'numeric', 'bigint', 'int8', 'money']],
    unless: ['transformer', 'set'],
  },
  { means: 'dayAsText', when: ['type', ['date']], unless: ['transformer', 'set'] },
]
const relation: Reading[] = [{ means: 'relation' }, nullable]

const mikroOrmProperty: Reading[] = [
  { means: 'writeOnly', when: ['hidden', true] },
  nullable,
  { means: 'optional', when: ['nullable', true] },
  { means: 'optional', when: ['lazy', true] },
  { means: 'optional', when: ['groups', 'set'] },
  { means: 'masked', when: ['serializer', 'set'] },
  { means: 'renamed', when: ['serializedName', 'set'] },
  { means: 'data' },
]
const mikroOrmDecorators = {
  ...each('Property PrimaryKey SerializedPrimaryKey Enum Embedded', mikroOrmProperty),
  ...each('ManyToOne OneToOne OneToMany ManyToMany', [...mikroOrmProperty, { means: 'relation' }]),
  Formula: [...mikroOrmProperty, { means: 'optional' }] satisfies Reading[],
  '*': [],
}

const sequelizeColumn: Reading[] = [
  { means: 'numberAsText', when: ['type', ['DECIMAL', 'NUMERIC', 'BIGINT']], unless: ['get', 'set'] },
  { means: 'dayAsText', when: ['type', ['DATEONLY']], unless: ['get', 'set'] },
  { means: 'data' },
]
const excludedByScope = ['attributes', 'exclude']

const forResponses: Condition = ['toPlainOnly', true]
const forRequests: Condition = ['toClassOnly', true]

export const ownPackage = 'fastify-phalcon-openapi'

export const knownPackages: Record<string, KnownPackage> = {
  [ownPackage]: { decorators: { WriteOnly: [{ means: 'writeOnly' }], '*': [] } },
  typeorm: {
    decorators: {
      ...each('Column PrimaryColumn PrimaryGeneratedColumn ObjectIdColumn ViewColumn', typeOrmColumn),
      ...each('CreateDateColumn UpdateDateColumn VersionColumn', typeOrmColumn),
      ...each('ManyToOne OneToOne OneToMany ManyToMany TreeParent TreeChildren', relation),
      ...each('VirtualColumn RelationId', [...typeOrmColumn, { means: 'optional' }, { means: 'nullable' }]),
      DeleteDateColumn: [...typeOrmColumn, { means: 'nullable' }],
      '*': [],
    },
    definitions: {
      EntitySchema: {
        classAt: [0, 'target'],
        fields: [
          [
            [0, 'columns'],
            [...typeOrmColumn, { means: 'nullable', when: ['deleteDate', true] }],
          ],
          [[0, 'relations'], relation],
        ],
      },
    },
  },
  '@mikro-orm/core': {
    decorators: mikroOrmDecorators,
    definitions: {
      EntitySchema: {
        classAt: [0, 'class'],
        fields: [
          [
            [0, 'properties'],
            [...mikroOrmProperty, { means: 'relation', when: ['kind', ['m:1', '1:1', '1:m', 'm:n']] }],
          ],
        ],
      },
    },
    builders: {
      hidden: ['writeOnly'],
      lazy: ['optional'],
      manyToOne: ['relation'],
      oneToOne: ['relation'],
      oneToMany: ['relation'],
      manyToMany: ['relation'],
    },
    collections: ['Collection', 'ArrayCollection', 'LoadedCollection'],
    references: ['Reference', 'LoadedReference', 'ScalarReference', 'LoadedScalarReference'],
    loadedMark: '__loadedType',
  },
  '@mikro-orm/decorators': { decorators: mikroOrmDecorators },
  sequelize: {
    decorators: {},
    definitions: {
      init: { fields: [[[0], sequelizeColumn]], writeOnlyAt: [1, 'defaultScope', ...excludedByScope] },
      define: { fields: [[[1], sequelizeColumn]], writeOnlyAt: [2, 'defaultScope', ...excludedByScope] },
    },
    attributesIn: '_attributes',
  },
  'sequelize-typescript': {
    decorators: { Column: sequelizeColumn, '*': [] },
    writeOnlyAt: { DefaultScope: [0, ...excludedByScope], Table: [0, 'defaultScope', ...excludedByScope] },
    inheritedAttributes: ['id', 'createdAt', 'updatedAt', 'deletedAt', 'version'],
  },
  'class-transformer': {
    decorators: {
      Exclude: [
        { means: 'writeOnly', unless: forRequests },
        { means: 'readOnly', when: forRequests },
      ],
      Expose: [
        { means: 'exposed', unless: forRequests },
        { means: 'data', unless: forRequests },
        { means: 'grouped', when: ['groups', 'set'], unless: forRequests },
        { means: 'grouped', when: ['since', 'set'], unless: forRequests },
        { means: 'grouped', when: ['until', 'set'], unless: forRequests },
        { means: 'renamed', when: ['name', 'set'] },
      ],
      Transform: [
        { means: 'transformed', unless: forRequests },
        { means: 'rule', unless: forResponses },
      ],
      Type: [],
    },
  },
  'class-validator': { decorators: { '*': [{ means: 'rule' }] } },

  // Documentation
  '@nestjs/swagger': {
    ...harmless,
    // The first looks just like this package's guard. The others would keep something out of the document.
    except: ['ApiSecurity', 'ApiExcludeController', 'ApiExcludeEndpoint', 'ApiHideProperty'],
  },
  'class-validator-jsonschema': harmless,

  // Injection
  '@nestjs/common': {
    decorators: each('Injectable Inject Optional Dependencies'),
    combinators: ['applyDecorators'],
  },
  '@nestjs/typeorm': harmless,
  '@nestjs/sequelize': harmless,
  '@mikro-orm/nestjs': harmless,
  '@inversifyjs/core': harmless,
  inversify: harmless,
  tsyringe: harmless,
  typedi: harmless,
  'typeorm-typedi-extensions': harmless,
}

/** The packages whose decorators can keep a field out of responses. */
export const hidingPackages = [
  'typeorm',
  '@mikro-orm/core',
  '@mikro-orm/decorators',
  'sequelize-typescript',
  'class-transformer',
]
