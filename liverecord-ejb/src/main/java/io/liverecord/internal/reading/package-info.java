/** Reads records from one snapshot, and judges and encodes each as few times as possible. */
package io.liverecord.internal.reading;
