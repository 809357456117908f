/**
 * The application's models. A generated declaration file adds them; without one, any name is accepted.
 * Each member is `{ attributes: {…}, associations: { name: { model, many } } }`, and may have `scopes`, a union of names.
 */
// biome-ignore lint/suspicious/noEmptyInterface: declaration merging needs an interface
export interface Models {}

// biome-ignore lint/suspicious/noExplicitAny: without declarations, records are as loose as the JSON they come from
export type Untyped = { [name: string]: any }

export type Id = string | number

export type ModelName = [keyof Models] extends [never] ? string : keyof Models & string

export type AttributesOf<N> = N extends keyof Models ? (Models[N] extends { attributes: infer A } ? A : never) : Untyped

export type AssociationsOf<N> = N extends keyof Models
  ? Models[N] extends { associations: infer A }
    ? A
    : never
  : Record<never, never>

export type ScopeName<N> = N extends keyof Models ? (Models[N] extends { scopes: infer S } ? S : string) : string

export type AttributeName<N> = keyof AttributesOf<N> & string

export type AssociationName<N> = keyof AssociationsOf<N> & string

export type TargetOf<N, A extends AssociationName<N>> = AssociationsOf<N>[A] extends { model: infer T } ? T : never

/** A list of `T` for a to-many association, else one `T` if it is in the store. */
export type Related<N, A extends AssociationName<N>, T> = AssociationsOf<N>[A] extends { many: true }
  ? T[]
  : T | undefined

export interface Association {
  model: string
  foreignKey: string
  many: boolean
  /** Whether `foreignKey` is an attribute of this record, rather than of the related ones. */
  owner: boolean
}

export interface ModelSchema {
  attributes: Record<string, { type: string }>
  version: string | null
  associations: Record<string, Association>
}

/** What the server tells this viewer about its models. */
export interface Schema {
  models: Record<string, ModelSchema>
}
