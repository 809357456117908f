// Types for the bookshop page, whose scripts are served as they are written and checked through their JSDoc.
import type { AttributesOf, Client, QueryOptions, RecordOf } from '@liverecord/client'

declare global {
  interface Window {
    LiveRecord: Client
  }

  type BookRecord = RecordOf<'Book'>
  type BookValues = AttributesOf<'Book'>
  type Account = { id: number; name: string; admin: boolean }
  type Fields = Record<string, HTMLInputElement>

  /** The elements of index.html that are more than an HTMLElement. */
  interface PageElements {
    '#book-card': HTMLTemplateElement
    '#book-dialog': HTMLDialogElement
    '#book-form': HTMLFormElement
    '#next': HTMLButtonElement
    '#offline': HTMLInputElement
    '#previous': HTMLButtonElement
    '#review-form': HTMLFormElement
    '#search': HTMLInputElement
    '#second-window': HTMLAnchorElement
    '#sign-in-dialog': HTMLDialogElement
    '#sign-in-form': HTMLFormElement
    '#sort': HTMLSelectElement & { value: Extract<QueryOptions<'Book'>['sort'], string> }
    '.less': HTMLButtonElement
    '[name=is_enabled]': HTMLInputElement
    fieldset: HTMLFieldSetElement
  }

  type PageElement<S> = S extends keyof PageElements ? PageElements[S] : HTMLElement
}
