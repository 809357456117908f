import { LiveRecordProvider } from '@liverecord/client/react'
import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { Stockroom } from './stockroom'
import { client } from './store'

createRoot(document.getElementById('root') as HTMLElement).render(
  <StrictMode>
    <LiveRecordProvider client={client}>
      <Stockroom />
    </LiveRecordProvider>
  </StrictMode>,
)
