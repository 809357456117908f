/** Model feeds: what each transaction did to the records of a stream, as one message. */
package io.liverecord.internal.feed;
