/**
 * First loads and resumes. A load reads page by page, off the dispatcher's thread and as fast as its client takes the
 * pages, which the client sets aside. It is then activated in a round that reads again what changed meanwhile. So no
 * snapshot is held for a slow client, and no gap or duplicate lies between the load and the stream.
 */
package io.liverecord.internal.load;
