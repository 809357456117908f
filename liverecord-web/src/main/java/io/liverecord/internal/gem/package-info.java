/** The three channels of the Rails gem live_record, over the same engine and policies as our own. */
package io.liverecord.internal.gem;
