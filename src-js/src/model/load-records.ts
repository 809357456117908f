import type { Http } from '../connection/http.js'
import type { Store } from '../store/store.js'
import type { LoadOptions } from '../types/client.js'
import type { Model, RecordOf } from '../types/model.js'
import { listOf } from '../values.js'

export async function loadRecords(http: Http, store: Store, options: LoadOptions): Promise<void> {
  const model = store.table(options.modelName).model as unknown as Model
  const { url = location.href, onLoad, onError } = options
  let response: Response | undefined
  let records: RecordOf[]
  try {
    response = await http.fetch(url, { headers: { Accept: 'application/json' } })
    if (!response.ok) throw new Error(`${url} answered ${response.status}`)
    const rows = listOf<object>(JSON.parse((await response.text()) || '[]'))
    records = rows.map((attributes) => new model(attributes).create())
  } catch (error) {
    return onError ? onError(response, 'error', error) : store.report(error)
  }
  onLoad?.(records)
}
